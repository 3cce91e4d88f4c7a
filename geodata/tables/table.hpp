// Any table or GIS layer, read whole into rows of text with WGS 84 geometry.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "geodata/base/text.hpp"

namespace rahyab::tables {

/// Pairs of a name that the program asks for and the user's own heading for it.
using Headings = std::vector<std::pair<std::string, std::string>>;

struct ReadOptions {
    std::string layer = {};     ///< The layer or sheet, where the file has several.
    std::string crs = {};       ///< Such as "EPSG:32639", for a file that does not state its own.
    std::string encoding = {};  ///< Such as "windows-1256"; detected when empty.
    /// Where the data should lie. It shows up swapped longitudes and latitudes.
    std::optional<BoundingBox> map = {};
    Headings columns = {};  ///< The table must have each; `Table::find` then follows them.
};

struct Cell {
    std::string text;                   ///< Trimmed UTF-8; empty for a blank or NULL.
    std::optional<double> number = {};  ///< Set where the file itself stores a number.
};

struct Row {
    int number = 0;           ///< As a spreadsheet shows it; in a layer, features count from 1.
    std::vector<Cell> cells;  ///< One for each column.
    Geometry geometry = {};   ///< The feature's own, or from lon and lat columns, or a WKT column.
    std::string geometry_fault = {};  ///< Why there is none although the row gives one.
    std::string fault = {};           ///< Why none of its cells can be trusted.
};

/// A column's index, or nothing where the table lacks it; then all its cells read as blank.
using Column = std::optional<std::size_t>;

struct Table {
    std::string source;  ///< The file, as messages name it.
    std::vector<std::string> columns;
    std::vector<Row> rows;      ///< Empty rows are left out.
    bool has_geometry = false;  ///< A layer with geometry, or a table with coordinate columns.
    bool is_layer = false;      ///< Messages then speak of features, not rows.
    DecimalMark decimal_mark = DecimalMark::point;
    Headings own_headings = {};

    /// The column of this name, whatever its case and spacing, or else under a usual English or
    /// Persian alias (detail/column_names.cpp) or cut to a Shapefile's ten letters. Throws
    /// DataError when two columns fit equally.
    Column find(std::string_view name) const;
    /// As `find`, but a missing column is a DataError that lists the columns present.
    Column require(std::string_view name) const;
};

/// Reads CSV, TSV, XLSX, ODS, a zipped Shapefile or any layer that GDAL reads. A fault of the whole
/// file throws DataError; faults of single rows wait for a RowReader, which lists them together.
/// A file with a header and no rows gives a table with no rows.
Table read_table(const std::filesystem::path& file, const ReadOptions& options = {});

}  // namespace rahyab::tables
