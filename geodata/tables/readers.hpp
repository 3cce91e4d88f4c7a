// The steps of `read_table`.
#pragma once

#include "geodata/spatial/handles.hpp"
#include "geodata/tables/table.hpp"

namespace rahyab::tables {

/// A table whose geometry is still in the file's own coordinates.
struct RawTable {
    Table table;
    spatial::Crs crs = {};  ///< Null where the file states none.
};

/// Text with commas, semicolons, tabs or bars between its cells.
Table read_delimited(std::string_view text, const std::string& source);

/// A spreadsheet or a GIS layer.
RawTable read_with_gdal(const std::filesystem::path& file, const ReadOptions& options);

/// Finds the header among the rows of a sheet, none of them empty, and takes those below it.
Table table_from_grid(std::vector<Row> grid, const std::string& source);

/// Gives each row its WGS 84 geometry, or the reason why it has none.
void locate_rows(RawTable& raw, const ReadOptions& options);

bool is_blank(const Row& row);

std::ptrdiff_t count_usual_headings(const Row& row);

/// Whether several of its cells are usual headings. One may be a value that reads like a heading.
bool is_usual_header(const Row& row);

/// The decimal marks of the table's numbers that can be read in one way only.
struct ProvenMarks {
    bool point = false;
    bool comma = false;
};
ProvenMarks proven_marks(const Table& table);

/// The names, quoted and with commas between them.
std::string quoted_list(const std::vector<std::string>& names);

}  // namespace rahyab::tables
