// The steps of `read_table`.
#pragma once

#include "geodata/spatial/handles.hpp"
#include "geodata/tables/sheets/workbook.hpp"
#include "geodata/tables/table.hpp"

namespace rahyab::tables {

/// A table whose geometry is still in the file's own coordinates.
struct RawTable {
    Table table;
    spatial::Crs crs = {};  ///< Null where the file states none.
};

/// Text with commas, semicolons, tabs or bars between its cells.
Table read_delimited(std::string_view text, const std::string& source);

/// The sheet that is `wanted`, or the only one that holds a table.
Table read_sheet(Workbook workbook, const std::string& wanted, const std::string& source);

/// A GIS layer.
RawTable read_with_gdal(const std::filesystem::path& file, const ReadOptions& options);

/// The index of the layer or sheet that the user chose, or of the only one.
std::size_t choose_named(const std::vector<std::string>& names, const std::string& wanted,
                         const std::string& source);

/// Finds the header among the rows of a sheet, none of them empty, and takes those below it.
Table table_from_grid(std::vector<Row> grid, const std::string& source);

/// The steps that follow for every format: the user's headings, positions and rows of totals.
Table interpret(RawTable raw, const ReadOptions& options);

/// Gives each row the geometry that its cells hold, in their own coordinates.
void read_position_cells(Table& table, bool is_projected);

/// Gives each row its WGS 84 geometry, or the reason why it has none.
void locate_rows(RawTable& raw);

/// The map with a margin, or else the world.
BoundingBox surroundings(const std::optional<BoundingBox>& map);

/// Takes out, with a warning, the rows that sum up others or repeat the header.
void drop_summary_rows(Table& table);

bool is_blank(const Row& row);

/// A blank, or a stand-in for one such as NULL or #N/A.
bool holds_no_digit(const Cell& cell);

std::ptrdiff_t count_usual_headings(const Row& row);

/// Whether several of its cells are usual headings. One may be a value that reads like a heading.
bool is_usual_header(const Row& row);
/// The same for headings of the wider vocabulary, in a row without numbers.
bool is_likely_header(const Row& row);

/// The decimal marks of the table's numbers that can be read in one way only.
struct ProvenMarks {
    bool point = false;
    bool comma = false;
};
ProvenMarks proven_marks(const Table& table);

/// Stored numbers have points, so text with a decimal comma leaves no 1.250 certain.
DecimalMark mark_beside_stored_numbers(const Table& table);

/// Such as "rows 2-5, 9", from rising numbers.
std::string list_rows(const std::vector<int>& numbers, bool are_features = false);

/// From yes, no, true, false, 1, 0 or the Persian words.
std::optional<bool> parse_flag(std::string_view text);

}  // namespace rahyab::tables
