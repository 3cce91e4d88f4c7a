// Reads CSV and its kin. GDAL's reader takes the first line for the header, knows one encoding, and
// merges the rows after a stray quote in silence.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::size_t sample_rows = 40;

class Splitter {
public:
    Splitter(std::string_view text, char separator) : rest_(text), separator_(separator) {}

    /// Stops early at a quote that is never properly closed.
    std::vector<Row> rows(std::size_t most) {
        std::vector<Row> grid;
        while (!rest_.empty() && grid.size() < most) {
            Row row{++number_, {}};
            do {
                row.cells.push_back(next_cell());
            } while (take(separator_));
            if (broken_row_ != 0) break;
            take('\r');
            take('\n');
            if (!is_blank(row)) grid.push_back(std::move(row));
        }
        return grid;
    }

    int broken_row() const { return broken_row_; }

private:
    bool take(char wanted) {
        if (!rest_.starts_with(wanted)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    std::string_view take_until(std::size_t end) {
        const std::string_view taken = rest_.substr(0, end);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string take_quoted() {
        std::string text;
        while (true) {
            text += take_until(rest_.find('"'));
            if (!take('"')) broken_row_ = number_;
            if (!take('"')) return text;
            text += '"';
        }
    }

    Cell next_cell() {
        take_until(rest_.find_first_not_of(' '));
        std::string text = take('"') ? take_quoted() : "";
        const char ends[] = {separator_, '\r', '\n', '\0'};
        const std::string_view bare = take_until(rest_.find_first_of(ends));
        // A quote that closes lines later, in mid-cell, was never meant to open.
        if (text.find_first_of("\r\n") != npos && !trim(bare).empty()) broken_row_ = number_;
        text += bare;
        if (text.starts_with('\'') && looks_like_formula(text)) text.erase(0, 1);
        return {std::string(trim(text))};
    }

    std::string_view rest_;
    char separator_;
    int number_ = 0;
    int broken_row_ = 0;
};

/// The most usual headings in a header, then the most rows of one width.
std::pair<std::ptrdiff_t, int> fit_of(std::string_view text, char separator) {
    std::pair<std::ptrdiff_t, int> fit{0, 0};
    std::map<std::size_t, int> rows_of_width;
    for (const Row& row : Splitter(text, separator).rows(sample_rows)) {
        if (row.cells.size() < 2) continue;
        if (is_usual_header(row)) fit.first = std::max(fit.first, count_usual_headings(row));
        fit.second = std::max(fit.second, ++rows_of_width[row.cells.size()]);
    }
    return fit;
}

/// Excel's first line "sep=;".
bool states_separator(std::string_view text) {
    return text.starts_with("sep=") && text.find_first_of("\r\n") == 5;
}

char choose_separator(std::string_view text) {
    if (states_separator(text) && text[4] > 0) return text[4];
    return std::ranges::max({'\t', ';', ',', '|'}, {},
                            [text](char separator) { return fit_of(text, separator); });
}

DecimalMark decimal_mark_of(const Table& table, char separator) {
    const auto [points, commas] = proven_marks(table);
    // Programs separate by commas only where the decimal mark is a point. With any other
    // separator the points may have been pasted into a sheet that writes commas.
    if (separator == ',') return points && !commas ? DecimalMark::point : DecimalMark::unknown;
    if (!commas) return DecimalMark::unknown;
    return points ? DecimalMark::mixed : DecimalMark::comma;
}

}  // namespace

Table read_delimited(std::string_view text, const std::string& source) {
    const char separator = choose_separator(text);
    Splitter splitter(text, separator);
    std::vector<Row> grid = splitter.rows(std::numeric_limits<std::size_t>::max());
    if (splitter.broken_row() != 0) {
        throw DataError(
            tr("{}, row {}: a quotation mark opens a cell and none closes it; remove it or add one",
               source, splitter.broken_row()));
    }
    if (states_separator(text) && !grid.empty()) grid.erase(grid.begin());
    Table table = table_from_grid(std::move(grid), source);
    table.decimal_mark = decimal_mark_of(table, separator);
    return table;
}

}  // namespace rahyab::tables
