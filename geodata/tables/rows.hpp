// Typed reading of a table's rows, which gathers every bad row into one message.
//
//     RowReader reader(table);
//     const Column kg = table.require("kg");
//     for (const Row& row : table.rows) {
//         bins.push_back({reader.id(row), reader.point(row), reader.amount(row, kg).value_or(0)});
//     }
//     reader.finish();
#pragma once

#include <map>
#include <set>
#include <unordered_map>

#include "geodata/base/moments.hpp"
#include "geodata/tables/table.hpp"

namespace rahyab::tables {

/// Whether unused columns are worth a warning, or are only to be expected, as in a GIS layer that
/// is read for its shapes.
enum class OtherColumns { doubtful, expected };

/// A getter gives nothing for a blank cell or a missing column. For a bad cell it notes the fault
/// and gives nothing too, so use no value before `finish` has passed.
class RowReader {
public:
    explicit RowReader(const Table& table);

    std::string text(const Row& row, Column column);
    /// In the unit of the column's name, whatever the unit in its heading.
    std::optional<double> number(const Row& row, Column column);
    /// A number that is not negative.
    std::optional<double> amount(const Row& row, Column column);
    /// A whole number that is not negative.
    std::optional<int> count(const Row& row, Column column);
    /// Minutes, from such a number or from a length of time such as 0:05:00.
    std::optional<double> minutes(const Row& row, Column column);
    /// Seconds after midnight, from a clock time or a spreadsheet's time value. Times with dates
    /// count from the earliest date in the first column that is asked for.
    std::optional<double> clock(const Row& row, Column column);
    /// From yes, no, true, false, 1, 0 or the Persian words.
    std::optional<bool> flag(const Row& row, Column column);
    /// Notes a fault if the cell is blank, and says whether it holds something.
    bool filled(const Row& row, Column column);

    /// The `id` cell, which must be filled and unique. Without such a column, the row's place among
    /// the rows, from 1. Call it once for each row.
    std::string id(const Row& row);

    /// The row's geometry, which must be of this kind. A table without any throws at once.
    LonLat point(const Row& row);
    const std::vector<Line>& lines(const Row& row);
    const std::vector<Polygon>& polygons(const Row& row);

    /// Notes a fault of the caller's own finding, such as "side is 'up'; write left or right".
    void fault(const Row& row, std::string message);

    /// Tells the user how the table was read, and throws one DataError that lists all faults by
    /// row, if there are any.
    void finish(OtherColumns others = OtherColumns::doubtful) const;

private:
    void bad_cell(const Row& row, Column column, std::string_view mend);
    std::optional<double> dated_clock(const Row& row, std::size_t column, const Moment& moment);
    bool check_shape(const Row& row, Shape wanted);

    const Table& table_;
    std::unordered_map<std::string, int> row_of_id_;
    std::optional<Moment> first_day_;
    std::set<std::size_t> merged_amounts_;  ///< Columns.
    bool numbers_rows_ = false;
    std::map<int, std::vector<std::string>> faults_;
};

struct NamedPoint {
    std::string id;
    LonLat at;
};

/// A point table with at least one row: `id,lon,lat`, or any layer of points.
std::vector<NamedPoint> read_points(const std::filesystem::path& file,
                                    const ReadOptions& options = {});

/// Every polygon of a layer with at least one, such as a district.
std::vector<Polygon> read_polygons(const std::filesystem::path& file,
                                   const ReadOptions& options = {});

}  // namespace rahyab::tables
