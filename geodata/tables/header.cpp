// Finds the header of a sheet, which may stand below titles and take two rows.
#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/moments.hpp"
#include "geodata/tables/naming/column_names.hpp"
#include "geodata/tables/naming/headings.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

constexpr std::size_t most_title_rows = 30;

std::ptrdiff_t count_filled(const Row& row) {
    return std::ranges::count_if(row.cells, &Cell::is_filled);
}

bool is_number_cell(const Cell& cell) {
    return parse_number(cell.text).has_value();
}

bool is_figure(const Cell& cell) {
    return is_number_cell(cell) || parse_moment(cell.text);
}

bool is_known_heading(std::string_view text) {
    return is_usual_heading(text) || is_likely_heading(text);
}

const std::string& text_at(const Row& row, std::size_t column) {
    static const std::string blank;
    return column < row.cells.size() ? row.cells[column].text : blank;
}

/// The row with the most usual headings, or else the first that is too wide to be a title.
std::size_t find_header(std::span<const Row> grid) {
    const auto top = grid.first(std::min(grid.size(), most_title_rows));
    const auto named = std::ranges::max_element(top, {}, count_usual_headings);
    if (is_usual_header(*named)) return named - top.begin();
    const auto widest = count_filled(*std::ranges::max_element(top, {}, count_filled));
    const auto is_wide = [widest](const Row& row) { return 2 * count_filled(row) > widest; };
    const auto wide = std::ranges::find_if(top, is_wide);
    const auto likely = std::find_if(wide, top.end(), is_likely_header);
    return (likely == top.end() ? wide : likely) - top.begin();
}

/// Whether the row under the header holds more headings or units, and the figures start below it.
bool continues_header(const Row& lower, const Row& first_values) {
    if (std::ranges::any_of(lower.cells, is_figure)) return false;
    std::ptrdiff_t known = 0;
    bool stands_over_figure = false;
    for (std::size_t column = 0; column < lower.cells.size(); ++column) {
        const Cell& cell = lower.cells[column];
        const bool is_known = is_known_heading(cell.text) || is_unit(cell.text);
        known += is_known || cell.is_merged ? 1 : 0;
        stands_over_figure |= is_known && is_figure({text_at(first_values, column)});
    }
    return stands_over_figure && 2 * known > count_filled(lower);
}

/// Whether the row over the header names columns that it leaves blank or cannot tell apart.
bool begins_header(const Row& upper, const Row& lower) {
    if (count_filled(upper) < 2 || std::ranges::any_of(upper.cells, is_figure)) return false;
    for (std::size_t column = 0; column < std::max(upper.cells.size(), lower.cells.size());
         ++column) {
        const std::string& own = text_at(lower, column);
        const std::string& above = text_at(upper, column);
        const bool is_unclear = own.empty() || (is_unit(own) && !is_usual_heading(own)) ||
                                std::ranges::count(lower.cells, own, &Cell::text) > 1;
        if (is_unclear && is_known_heading(above)) return true;
    }
    return false;
}

/// `group` is the nearest heading of the upper row at or to the left of the column.
std::string joined_heading(const std::string& group, const std::string& upper,
                           const std::string& lower, const Row& lower_row) {
    if (lower.empty() || lower == upper) return upper;
    if (group.empty()) return lower;
    const auto names_a_column = [](const Cell& cell) {
        return !cell.is_merged && is_usual_heading(cell.text) && !is_unit(cell.text);
    };
    const bool is_unique = std::ranges::count(lower_row.cells, lower, &Cell::text) == 1;
    if (is_unit(lower)) {
        // Among headings, kg is one too; in a row of units, it may be that of a capacity.
        const bool is_heading = is_usual_heading(lower) && is_unique &&
                                std::ranges::any_of(lower_row.cells, names_a_column);
        if (is_heading) return lower;
        std::string with_unit = fmt::format("{} ({})", group, lower);
        const bool adds_nothing = is_usual_heading(upper) && !is_known_heading(with_unit) &&
                                  conversion_of("in " + lower, upper).factor == 1;
        return adds_nothing ? upper : with_unit;
    }
    if (is_known_heading(lower) && is_unique) {
        return is_usual_heading(upper) && !is_usual_heading(lower) ? upper : lower;
    }
    const std::string both = group + ' ' + lower;
    return is_known_heading(upper) && !is_known_heading(both) ? upper : both;
}

std::vector<std::string> joined_headings(const Row& upper, const Row& lower) {
    std::vector<std::string> headings(std::max(upper.cells.size(), lower.cells.size()));
    std::string group;
    for (std::size_t column = 0; column < headings.size(); ++column) {
        const std::string& above = text_at(upper, column);
        if (!above.empty()) group = above;
        headings[column] = joined_heading(group, above, text_at(lower, column), lower);
    }
    return headings;
}

void warn_of_values_above(std::span<const Row> titles, const Row& header,
                          const std::string& source) {
    std::vector<int> numbers;
    for (const Row& row : titles) {
        if (std::ranges::count_if(row.cells, is_number_cell) >= 2) numbers.push_back(row.number);
    }
    if (numbers.empty()) return;
    warn_of_input(tr("{}: left out {}, above the header in row {}", source, list_rows(numbers),
                     header.number));
}

void fit_to_header(Row& row, std::size_t columns) {
    while (row.cells.size() > columns && !row.cells.back().is_filled()) row.cells.pop_back();
    if (row.cells.size() > columns) {
        row.fault =
            tr("{} cells stand under {} headings; put quotes round a cell that holds the separator",
               row.cells.size(), columns);
    }
    row.cells.resize(columns);
}

}  // namespace

bool is_blank(const Row& row) {
    return row.geometry.empty() && count_filled(row) == 0;
}

std::ptrdiff_t count_usual_headings(const Row& row) {
    return std::ranges::count_if(row.cells, is_usual_heading, &Cell::text);
}

bool is_usual_header(const Row& row) {
    return count_usual_headings(row) >= 2;
}

bool is_likely_header(const Row& row) {
    return std::ranges::none_of(row.cells, is_figure) &&
           std::ranges::count_if(row.cells, is_known_heading, &Cell::text) >= 2;
}

Table table_from_grid(std::vector<Row> grid, const std::string& source) {
    if (grid.empty())
        throw DataError(tr("{} is empty; it needs a header and rows below it", source));
    std::size_t first = find_header(grid);
    std::size_t last = first;
    const Row& found = grid[first];
    if (!is_usual_header(found) &&
        2 * std::ranges::count_if(found.cells, is_number_cell) >= count_filled(found)) {
        throw DataError(tr(
            "{}, row {}: these are values, not headings; add a header such as id,lon,lat above it",
            source, found.number));
    }
    if (last + 2 < grid.size() && continues_header(grid[last + 1], grid[last + 2])) {
        ++last;
    } else if (first > 0 && grid[first - 1].number + 1 == found.number &&
               begins_header(grid[first - 1], found)) {
        --first;
    }
    warn_of_values_above(std::span(grid).first(first), found, source);

    Table table{.source = source};
    if (first == last) {
        for (const Cell& cell : found.cells) table.columns.push_back(cell.text);
    } else {
        table.columns = joined_headings(grid[first], grid[last]);
    }
    grid.erase(grid.begin(), grid.begin() + static_cast<std::ptrdiff_t>(last) + 1);
    for (Row& row : grid) fit_to_header(row, table.columns.size());
    table.rows = std::move(grid);
    return table;
}

}  // namespace rahyab::tables
