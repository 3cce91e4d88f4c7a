#include "geodata/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <span>

#include "geodata/base/error.hpp"
#include "geodata/tables/column_names.hpp"
#include "geodata/tables/encoding.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

constexpr std::size_t most_title_rows = 30;
constexpr std::size_t shapefile_name_bytes = 10;

bool is_filled(const Cell& cell) {
    return !cell.text.empty();
}

std::ptrdiff_t count_filled(const Row& row) {
    return std::ranges::count_if(row.cells, is_filled);
}

/// The row with the most usual headings, or else the first that is too wide to be a title.
std::size_t find_header(std::span<const Row> grid) {
    const auto top = grid.first(std::min(grid.size(), most_title_rows));
    const auto named = std::ranges::max_element(top, {}, count_usual_headings);
    if (is_usual_header(*named)) return named - top.begin();
    const auto widest = count_filled(*std::ranges::max_element(top, {}, count_filled));
    const auto is_wide = [widest](const Row& row) { return 2 * count_filled(row) > widest; };
    return std::ranges::find_if(top, is_wide) - top.begin();
}

void fit_to_header(Row& row, std::size_t columns) {
    while (row.cells.size() > columns && !is_filled(row.cells.back())) row.cells.pop_back();
    if (row.cells.size() > columns) {
        row.fault = fmt::format(
            "{} cells stand under {} headings; put quotes round a cell that holds the separator",
            row.cells.size(), columns);
    }
    row.cells.resize(columns);
}

bool is_delimited(const std::filesystem::path& file) {
    const std::string extension = extension_of(file);
    return extension == "csv" || extension == "tsv" || extension == "txt" ||
           (extension.empty() && !std::filesystem::is_directory(file));
}

bool is_zip(const std::filesystem::path& file) {
    if (!std::filesystem::is_regular_file(file)) return false;  // A pipe can be read only once.
    std::string start(4, ' ');
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    return start == "PK\3\4";
}

Table read_text_table(const std::filesystem::path& file, const ReadOptions& options) {
    const std::string source = to_utf8(file);
    if (!options.layer.empty()) {
        throw DataError(
            fmt::format("{} has no layers or sheets; leave out layer '{}'", source, options.layer));
    }
    if (is_zip(file)) {
        throw DataError(source + " is a workbook or archive; end its name in .xlsx, .ods or .zip");
    }
    return read_delimited(read_text(file, options.encoding), source);
}

Column find_by_keys(const Table& table, const std::vector<std::string>& keys,
                    std::string_view name) {
    std::vector<std::string> present(table.columns.size());
    std::ranges::transform(table.columns, present.begin(), name_key);
    for (const std::string& key : keys) {
        const auto first = std::ranges::find(present, key);
        if (key.empty() || first == present.end()) continue;
        const auto second = std::find(first + 1, present.end(), key);
        if (second == present.end()) return first - present.begin();
        throw DataError(fmt::format("{}: the columns '{}' and '{}' both mean '{}'; rename one",
                                    table.source, table.columns[first - present.begin()],
                                    table.columns[second - present.begin()], name));
    }
    return {};
}

[[noreturn]] void refuse_missing(const Table& table, std::string_view name) {
    throw DataError(fmt::format("{} has no column '{}'; add it or rename one. Its columns are: {}",
                                table.source, name, quoted_list(table.columns)));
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

ProvenMarks proven_marks(const Table& table) {
    ProvenMarks marks;
    for (const Row& row : table.rows) {
        for (const Cell& cell : row.cells) {
            if (cell.text.find_first_of(".,") == std::string::npos) continue;
            const DecimalMark mark = proven_mark(cell.text);
            marks.point |= mark == DecimalMark::point;
            marks.comma |= mark == DecimalMark::comma;
        }
    }
    return marks;
}

std::string quoted_list(const std::vector<std::string>& names) {
    constexpr std::size_t longest = 60;
    std::string list;
    for (const std::string& name : names) {
        if (name.empty()) continue;
        list += fmt::format("{}'{}'", list.empty() ? "" : ", ", cut_text(name, longest));
    }
    return list.empty() ? "none" : list;
}

Table table_from_grid(std::vector<Row> grid, const std::string& source) {
    if (grid.empty()) throw DataError(source + " is empty; it needs a header and rows below it");
    const std::size_t header = find_header(grid);
    const auto is_number = [](const Cell& cell) { return parse_number(cell.text).has_value(); };
    const Row& headings = grid[header];
    if (!is_usual_header(headings) &&
        2 * std::ranges::count_if(headings.cells, is_number) >= count_filled(headings)) {
        throw DataError(fmt::format(
            "{}, row {}: these are values, not headings; add a header such as id,lon,lat above it",
            source, headings.number));
    }

    Table table{.source = source};
    for (const Cell& cell : headings.cells) table.columns.push_back(cell.text);
    grid.erase(grid.begin(), grid.begin() + static_cast<std::ptrdiff_t>(header) + 1);
    for (Row& row : grid) fit_to_header(row, table.columns.size());
    table.rows = std::move(grid);
    return table;
}

Column Table::find(std::string_view name) const {
    std::vector<std::string> keys = keys_for(name);
    for (const auto& [ours, theirs] : own_headings) {
        if (ours != name) continue;
        name = theirs;
        keys = {name_key(theirs)};
        break;
    }
    if (is_layer) keys.push_back(name_key(cut_text(name, shapefile_name_bytes)));
    return find_by_keys(*this, keys, name);
}

Column Table::require(std::string_view name) const {
    if (const Column column = find(name)) return column;
    refuse_missing(*this, name);
}

Table read_table(const std::filesystem::path& file, const ReadOptions& options) {
    require_existing(file);
    RawTable raw = is_delimited(file) ? RawTable{read_text_table(file, options)}
                                      : read_with_gdal(file, options);
    raw.table.own_headings = options.columns;
    for (const auto& [ours, theirs] : options.columns) {
        if (!raw.table.find(ours)) refuse_missing(raw.table, theirs);
    }
    locate_rows(raw, options);
    return std::move(raw.table);
}

}  // namespace rahyab::tables
