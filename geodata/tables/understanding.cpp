#include "geodata/tables/understanding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/error.hpp"
#include "geodata/base/words.hpp"
#include "geodata/tables/table.hpp"

namespace rahyab::tables {
namespace {

Understanding::Reading reading_of(const Table& table, std::size_t column) {
    Understanding::Reading reading{table.title(column)};
    for (const ColumnUse& use : table.uses) {
        if (use.column != column) continue;
        reading.name = reading.name.empty() ? use.name : tr("{} and {}", reading.name, use.name);
        reading.note += use.note;
    }
    const auto is_filled = [column](const Row& row) { return row.cells[column].is_filled(); };
    const auto first = std::ranges::find_if(table.rows, is_filled);
    if (first != table.rows.end()) reading.example = first->cells[column].text;
    return reading;
}

}  // namespace

std::string Understanding::in_a_line() const {
    Names read;
    Names unused;
    for (const auto& [heading, name, note, example] : columns) {
        if (name.empty()) {
            unused.push_back(heading);
            continue;
        }
        read.push_back(heading == name ? name : tr("{} as {}", quoted_list({heading}), name));
        if (!note.empty()) read.back() += " (" + note + ")";
    }
    std::string line = fmt::format("{}: {}", source, counted(rows, "{} row", "{} rows"));
    if (!read.empty()) line = tr("{}; read {}", line, list_all(read));
    return unused.empty() ? line : tr("{}; not used: {}", line, quoted_list(unused));
}

void tell_understanding(const Table& table, bool numbers_rows, bool warn_of_unused) {
    const std::vector<std::size_t> unused = table.unused();
    Understanding understanding{table.source,
                                table.rows.size() + table.unplaced.size() + table.rows_set_aside,
                                {},
                                numbers_rows};
    Names unused_titles;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const bool is_unused = std::ranges::binary_search(unused, column);
        if (is_unused) unused_titles.push_back(table.title(column));
        if (is_unused || table.use_of(column) != nullptr) {
            understanding.columns.push_back(reading_of(table, column));
        }
    }
    on_table_read(understanding);

    if (warn_of_unused && !unused.empty()) {
        warn_of_input(counted(unused.size(), "{1}: this column is not used: {2}",
                              "{1}: these columns are not used: {2}", table.source,
                              quoted_list(unused_titles)));
    }
    if (!numbers_rows) return;
    const std::string choice = table.choice_of({{"id", tr("your heading")}});
    warn_of_input(tr("{} has no column of ids, so row numbers from 1 stand in for them{}",
                     table.source, choice.empty() ? "" : tr("; name one with {}", choice)));
}

}  // namespace rahyab::tables
