// Picks the sheet of a workbook that holds the table.
#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

constexpr std::size_t most_sheet_cells = 20'000'000;

/// Of several, those are passed over that are empty, or are sheets of notes beside one table.
Sheet& choose_sheet(Workbook& sheets, const std::string& wanted, const std::string& source) {
    if (sheets.empty())
        throw DataError(tr("{} is empty or damaged: it holds no layer or sheet", source));
    const auto is_empty = [](const Sheet& sheet) { return sheet.rows.empty(); };
    if (wanted.empty() && std::ranges::all_of(sheets, is_empty)) return sheets.front();
    if (wanted.empty()) std::erase_if(sheets, is_empty);
    for (const auto is_header : {is_usual_header, is_likely_header}) {
        const auto has_header = [&](const Sheet& sheet) {
            return std::ranges::any_of(sheet.rows, is_header);
        };
        if (!wanted.empty() || sheets.size() == 1) break;
        if (std::ranges::count_if(sheets, has_header) != 1) continue;
        Sheet& table = *std::ranges::find_if(sheets, has_header);
        warn_of_input(tr("{} has several sheets; only '{}' was read", source, table.name));
        return table;
    }
    std::vector<std::string> names(sheets.size());
    std::ranges::transform(sheets, names.begin(), &Sheet::name);
    return sheets[choose_named(names, wanted, source)];
}

}  // namespace

std::size_t choose_named(const std::vector<std::string>& names, const std::string& wanted,
                         const std::string& source) {
    if (wanted.empty() && names.size() == 1) return 0;
    if (wanted.empty()) {
        throw DataError(
            tr("{} holds several layers or sheets: {}. Choose one, as in "
               "layer = \"{}\", or save it as a file of its own",
               source, quoted_list(names), names.front()));
    }
    auto found = std::ranges::find(names, wanted);
    if (found == names.end()) found = std::ranges::find(names, name_key(wanted), name_key);
    if (found != names.end()) return found - names.begin();
    throw DataError(
        tr("{} has no layer or sheet '{}'. It has: {}", source, wanted, quoted_list(names)));
}

Table read_sheet(Workbook workbook, const std::string& wanted, const std::string& source) {
    Sheet& sheet = choose_sheet(workbook, wanted, source);
    if (!sheet.hidden_rows.empty()) {
        warn_of_input(tr("{}: hidden rows are read like the others: {}", source,
                         list_rows(sheet.hidden_rows)));
    }
    // A sheet has no separator to go astray, so a note beside the table is a column like any.
    std::size_t width = 0;
    for (const Row& row : sheet.rows) width = std::max(width, row.cells.size());
    if (width * sheet.rows.size() > most_sheet_cells) {
        throw DataError(
            tr("{} holds too many cells; copy the table alone into a new workbook", source));
    }
    for (Row& row : sheet.rows) row.cells.resize(width);
    Table table = table_from_grid(std::move(sheet.rows), source);
    table.decimal_mark = mark_beside_stored_numbers(table);
    return table;
}

}  // namespace rahyab::tables
