// Tells the rows of a report that are no records: totals, and the header of a further page.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/tables/naming/headings.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

enum class Caption { none, starts_as_total, total };

Caption caption_of(const Row& row) {
    constexpr std::string_view totals[] = {"total", "totals",  "subtotal", "sum",    "grand",
                                           "جمع",   "مجموع",   "المجموع",  "سرجمع",  "جمعکل",
                                           "کل",    "average", "mean",     "میانگین"};
    const auto is_word = [](const Cell& cell) {
        return cell.is_filled() && !parse_number(cell.text);
    };
    const auto first = std::ranges::find_if(row.cells, is_word);
    if (first == row.cells.end()) return Caption::none;
    const std::vector<std::string> words = heading_words(first->text);
    const auto is_total = [&](const std::string& word) {
        return std::ranges::find(totals, word) != std::end(totals);
    };
    if (words.empty() || (!is_total(words.front()) && !is_total(words.back())))
        return Caption::none;
    return std::ranges::all_of(words, is_total) ? Caption::total : Caption::starts_as_total;
}

/// The sums of the records so far, in each column.
class Sums {
public:
    explicit Sums(const Table& table) : mark_(table.decimal_mark), sums_(table.columns.size()) {}

    void add(const Row& row) {
        for (std::size_t column = 0; column < sums_.size(); ++column) {
            const double value = value_at(row, column);
            sums_[column].all += value;
            sums_[column].group += value;
            sums_[column].has_gaps |= !row.cells[column].is_filled();
        }
        ++rows_;
    }

    void start_group() {
        for (Sum& sum : sums_) sum.group = 0;
    }

    int rows() const { return rows_; }

    bool is_sum(const Row& row, std::size_t column) const {
        const double value = value_at(row, column);
        const auto is_near = [value](double sum) { return std::abs(sum - value) < 1e-3 * value; };
        return is_near(sums_[column].all) || is_near(sums_[column].group);
    }

    bool holds_a_sum(const Row& row) const {
        for (std::size_t column = 0; column < sums_.size(); ++column) {
            if (is_sum(row, column)) return true;
        }
        return false;
    }

    /// Whether it leaves a cell empty that every record fills.
    bool has_odd_gap(const Row& row) const {
        for (std::size_t column = 0; column < sums_.size(); ++column) {
            if (!sums_[column].has_gaps && !row.cells[column].is_filled()) return true;
        }
        return false;
    }

private:
    struct Sum {
        double all = 0;
        double group = 0;  ///< Since the last row of totals.
        bool has_gaps = false;
    };

    double value_at(const Row& row, std::size_t column) const {
        const Cell& cell = row.cells[column];
        if (cell.number) return *cell.number;
        return parse_number(cell.text, mark_ == DecimalMark::comma ? mark_ : DecimalMark::point)
            .value_or(0);
    }

    DecimalMark mark_;
    std::vector<Sum> sums_;
    int rows_ = 0;
};

/// A row with a position is a record, even if it is the filling station called Total.
bool is_placed(const Table& table, const Row& row, const Sums& sums) {
    if (!table.has_geometry || row.lacks_position) return false;
    const auto lon = table.answers.find("lon");
    return lon == table.answers.end() || !lon->second || sums.rows() < 2 ||
           !sums.is_sum(row, *lon->second);
}

bool is_totals_row(const Table& table, const Row& row, const Sums& sums) {
    if (sums.rows() == 0 || is_placed(table, row, sums)) return false;
    const Caption caption = caption_of(row);
    if (caption == Caption::total) {
        return table.has_geometry || sums.has_odd_gap(row) ||
               (sums.rows() > 1 && &row == &table.rows.back() && sums.holds_a_sum(row));
    }
    if (sums.rows() < 2 || !sums.has_odd_gap(row) || !sums.holds_a_sum(row)) return false;
    if (caption == Caption::starts_as_total) return true;
    // Without a caption, it must be the last of a table of places and hold nothing but sums.
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
        if (row.cells[column].is_filled() && !sums.is_sum(row, column)) return false;
    }
    return table.has_geometry && &row == &table.rows.back();
}

bool repeats_header(const Table& table, const Row& row) {
    return table.columns.size() > 1 &&
           std::ranges::equal(row.cells, table.columns, {}, &Cell::text);
}

}  // namespace

void drop_summary_rows(Table& table) {
    // Most tables have no row that could be one, and are spared the sums.
    const bool may_have_totals =
        !table.rows.empty() &&
        (!table.has_geometry || std::ranges::any_of(table.rows, &Row::lacks_position) ||
         caption_of(table.rows.back()) != Caption::none);
    Sums sums(table);
    std::vector<int> totals;
    std::vector<int> headers;
    for (const Row& row : table.rows) {
        if (repeats_header(table, row)) {
            headers.push_back(row.number);
        } else if (is_totals_row(table, row, sums)) {
            totals.push_back(row.number);
            sums.start_group();
        } else if (may_have_totals) {
            sums.add(row);
        }
    }
    const auto drop = [&table](const std::vector<int>& numbers, std::string_view why) {
        if (numbers.empty()) return;
        warn_of_input(
            tr("{}: left out {}, {}", table.source, list_rows(numbers, table.is_layer), why));
        std::erase_if(table.rows, [&](const Row& row) {
            return std::ranges::binary_search(numbers, row.number);
        });
    };
    drop(totals, totals.size() > 1 ? tr("which seem to be rows of totals")
                                   : tr("which seems to be a row of totals"));
    drop(headers, tr("where the header is repeated"));
}

}  // namespace rahyab::tables
