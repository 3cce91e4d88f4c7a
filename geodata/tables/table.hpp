// Any table or GIS layer, read whole into rows of text with WGS 84 geometry.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "geodata/base/text.hpp"
#include "geodata/tables/sheets/row.hpp"

namespace rahyab::tables {

/// Pairs of a name that the program asks for and the user's own heading for it. With an empty
/// heading, no column is read under that name.
using Headings = std::vector<std::pair<std::string, std::string>>;

/// Which columns may give the rows their geometry.
enum class Positions { any, usual_headings, none };

/// Where the user sets a table's options, so that a message can show the mend.
enum class SetBy { nothing, scenario, flags };

struct ReadOptions {
    std::string layer = {};     ///< The layer or sheet, where the file has several.
    std::string crs = {};       ///< Such as "EPSG:32639", for a file that does not state its own.
    std::string encoding = {};  ///< Such as "windows-1256"; detected when empty.
    /// Where the data should lie. It shows up swapped longitudes and latitudes.
    std::optional<BoundingBox> map = {};
    Headings columns = {};           ///< The table must have each; `Table::find` then follows them.
    bool allow_no_position = false;  ///< Such rows go to `Table::unplaced`, with a warning.
    Positions positions = Positions::any;
    SetBy set_by = SetBy::nothing;
};

/// A column's index, or nothing where the table lacks it; then all its cells read as blank.
using Column = std::optional<std::size_t>;

/// Whether the text of a cell is what a column should hold.
using CellCheck = std::function<bool(std::string_view text)>;

/// What a column was read as.
struct ColumnUse {
    std::string name;
    std::size_t column = 0;
    double factor = 1;      ///< From the unit in its heading to the one that Rahyab reads.
    std::string note = {};  ///< Such as "from t".
};

struct Table {
    std::string source;  ///< The file, as messages name it.
    std::vector<std::string> columns;
    std::vector<Row> rows;           ///< Without empty rows and rows of totals.
    std::vector<Row> unplaced = {};  ///< See `ReadOptions::allow_no_position`.
    bool has_geometry = false;       ///< A layer with geometry, or a table with coordinate columns.
    bool is_layer = false;           ///< Messages then speak of features, not rows.
    DecimalMark decimal_mark = DecimalMark::point;
    ReadOptions options = {};
    std::size_t rows_set_aside = 0;  ///< Taken out of `rows`, to be read apart.

    // The look-ups below keep a record, so that the user can be told how the table was read.
    mutable std::vector<ColumnUse> uses = {};
    mutable std::map<std::string, Column, std::less<>> answers = {};

    /// The column that the user chose for this name, or that has the name or a usual alias
    /// (naming/column_names.cpp), whatever its case and spacing or cut to a Shapefile's ten
    /// letters. Throws DataError when two fit equally. It is not noted as used.
    Column named(std::string_view name) const;
    /// That column, or else a free one whose heading (naming/vocabulary.cpp) and values both suit.
    /// A column of words from a list is found in that way only with `fits`.
    Column find(std::string_view name, const CellCheck& fits = {}) const;
    /// The first of `names` that is `named`, or else the first that is found.
    Column find_first(std::initializer_list<std::string_view> names) const;
    /// As `find`, but a missing column is a DataError that shows the mend.
    Column require(std::string_view name) const;

    /// The first use of a column, or null.
    const ColumnUse* use_of(std::size_t column) const;
    /// Those that have a heading or a value, and no use.
    std::vector<std::size_t> unused() const;
    /// Its heading, or "column C" if it has none.
    std::string title(std::size_t column) const;
    /// "row 7" or "feature 7".
    std::string row_text(int number) const;

    /// What the user writes to choose these headings, such as `columns = { kg = "Net" }`. Empty
    /// where columns cannot be chosen.
    std::string choice_of(const Headings& headings) const;
    /// The unused heading that most likely holds `name`.
    std::string likeliest_for(std::string_view name) const;
};

/// Reads CSV, TSV, XLSX, XLS, ODS, a zipped Shapefile or any layer that GDAL reads. A fault of the
/// whole file throws DataError; faults of single rows wait for a RowReader, which lists them
/// together. A file with a header and no rows gives a table with no rows.
Table read_table(const std::filesystem::path& file, const ReadOptions& options = {});

/// The names, quoted and with commas between them.
std::string quoted_list(const std::vector<std::string>& names);

}  // namespace rahyab::tables
