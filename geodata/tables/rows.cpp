#include "geodata/tables/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geodata/base/angles.hpp"
#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/time.hpp"
#include "geodata/tables/readers.hpp"
#include "geodata/tables/understanding.hpp"

namespace rahyab::tables {
namespace {

/// Beyond this many lines of faults, the remaining bad rows are given by number alone.
constexpr std::size_t most_lines = 100;

bool is_one_of(std::string_view key, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, key) != words.end();
}

/// Without the last digits that a product gains: 0.3 m is 30 cm, and not a hair more.
double converted(double value, double factor) {
    return parse_number(fmt::format("{:.12g}", value * factor)).value_or(value);
}

/// A share of a day. From 1 on, only one with the many decimals of a computed time: 1.30 is a slip.
std::optional<double> time_value(const Cell& cell, DecimalMark mark) {
    const std::optional<double> days = cell.number ? cell.number : parse_number(cell.text, mark);
    const bool is_computed = ascii_digits(cell.text).size() > 6;
    if (!days || *days < 0 || *days >= (is_computed ? 2 : 1)) return {};
    return std::round(*days * seconds_per_day);
}

std::string how_to_allow_no_position(const Table& table) {
    if (table.options.set_by == SetBy::nothing) return {};
    const std::string mend = table.options.set_by == SetBy::flags
                                 ? tr("add --allow-no-position")
                                 : tr("write allow_no_position = true beside 'file'");
    return '\n' + (table.is_layer
                       ? tr("To go on without the features that have no position, {}", mend)
                       : tr("To go on without the rows that have no position, {}", mend));
}

/// The two columns of numbers that lie on the map, or else the likeliest by their headings.
Headings likeliest_position(const Table& table) {
    const BoundingBox near = surroundings(table.options.map);
    std::vector<std::pair<std::string, double>> firsts;
    for (const std::size_t column : table.unused()) {
        const auto angle = parse_angle(table.rows.front().cells[column].text);
        if (angle) firsts.emplace_back(table.columns[column], angle->degrees);
    }
    for (const auto& [lon, x] : table.options.map ? firsts : decltype(firsts){}) {
        for (const auto& [lat, y] : firsts) {
            if (lon != lat && near.contains({x, y})) return {{"lon", lon}, {"lat", lat}};
        }
    }
    const std::string lon = table.likeliest_for("lon");
    const std::string lat = table.likeliest_for("lat");
    if (lon == lat) return {{"lon", tr("your heading")}, {"lat", tr("your heading")}};
    return {{"lon", lon}, {"lat", lat}};
}

[[noreturn]] void refuse_without_geometry(const Table& table, Shape wanted) {
    const bool is_point = wanted == Shape::point && !table.rows.empty();
    const std::string choice = table.choice_of(
        is_point ? likeliest_position(table) : Headings{{"position", tr("your heading")}});
    const std::string needed = is_point ? tr("the columns lon and lat") : tr("a WKT column");
    throw DataError(tr("{} has no coordinates; give it {}, or use a GIS layer. Its columns are: {}",
                       table.source,
                       choice.empty() ? needed : tr("{}, name yours with {}", needed, choice),
                       quoted_list(table.columns)));
}

Shape shape_of(const Geometry& geometry) {
    const int kinds = int{!geometry.points.empty()} + int{!geometry.lines.empty()} +
                      int{!geometry.polygons.empty()};
    if (kinds != 1) return Shape::none;
    if (!geometry.points.empty()) return Shape::point;
    return geometry.lines.empty() ? Shape::polygon : Shape::line;
}

std::string name_of(Shape shape) {
    const std::string names[] = {tr("a mix of shapes"), tr("a point"), tr("a line"),
                                 tr("a polygon")};
    return names[static_cast<int>(shape)];
}

Table read_filled_table(const std::filesystem::path& file, const ReadOptions& options) {
    Table table = read_table(file, options);
    if (table.rows.empty()) {
        throw DataError(table.is_layer ? tr("{} has no features", table.source)
                                       : tr("{} has no rows", table.source));
    }
    return table;
}

}  // namespace

std::optional<bool> parse_flag(std::string_view text) {
    const auto value = parse_number(text);
    const std::string key = value ? "" : name_key(text);
    if (value == 1.0 || is_one_of(key, {"yes", "y", "true", "t", "بله", "بلی", "اری"})) return true;
    if (value == 0.0 || is_one_of(key, {"no", "n", "false", "f", "خیر", "نه"})) return false;
    return {};
}

RowReader::RowReader(const Table& table) : table_(table) {
    for (const Row& row : table.rows) {
        if (!row.fault.empty()) faults_[row.number] = {row.fault};
    }
}

std::string RowReader::text(const Row& row, Column column) {
    if (!column) return {};
    if (row.cells[*column].is_uncomputed) bad_cell(row, column, "");
    return row.cells[*column].text;
}

std::optional<double> RowReader::number(const Row& row, Column column) {
    if (!column || row.cells[*column].text.empty()) return {};
    const Cell& cell = row.cells[*column];
    const auto value = cell.number ? cell.number : parse_number(cell.text, table_.decimal_mark);
    const ColumnUse* use = table_.use_of(*column);
    if (value) return use == nullptr || use->factor == 1 ? *value : converted(*value, use->factor);
    if (const auto one = parse_number(cell.text, DecimalMark::point)) {
        const double other = *parse_number(cell.text, DecimalMark::comma);
        const auto [small, large] = std::minmax({std::abs(*one), std::abs(other)});
        bad_cell(row, column,
                 tr("that may mean {} or {}; write {} or {:.4f}", large, small, large, small));
    } else {
        bad_cell(row, column, tr("write a number, without a unit"));
    }
    return {};
}

std::optional<double> RowReader::amount(const Row& row, Column column) {
    const auto value = number(row, column);
    if (value && row.cells[*column].is_merged) merged_amounts_.insert(*column);
    if (!value || *value >= 0) return value;
    bad_cell(row, column, tr("it cannot be negative"));
    return {};
}

std::optional<int> RowReader::count(const Row& row, Column column) {
    const auto value = amount(row, column);
    if (!value) return {};
    const bool too_large = *value > std::numeric_limits<int>::max();
    if (!too_large && *value == std::floor(*value)) return static_cast<int>(*value);
    bad_cell(row, column, too_large ? tr("that is too large") : tr("write a whole number"));
    return {};
}

std::optional<double> RowReader::minutes(const Row& row, Column column) {
    const std::string cell = text(row, column);
    if (const auto seconds = parse_duration(cell)) return *seconds / seconds_per_minute;
    if (!parse_clock(cell)) return amount(row, column);
    bad_cell(row, column,
             tr("that may be hours or minutes; write a number of minutes, or 0:05:00"));
    return {};
}

std::optional<double> RowReader::clock(const Row& row, Column column) {
    const std::string cell = text(row, column);
    if (cell.empty()) return {};
    if (const std::optional<Moment> moment = parse_moment(cell)) {
        return moment->date.empty() ? moment->seconds : dated_clock(row, *column, *moment);
    }
    if (const auto seconds = time_value(row.cells[*column], table_.decimal_mark)) return seconds;
    bad_cell(row, column, tr("write a time of day such as 6:30 or 14:00"));
    return {};
}

std::optional<double> RowReader::dated_clock(const Row& row, std::size_t column,
                                             const Moment& moment) {
    if (!first_day_) {
        first_day_ = moment;
        for (const Row& other : table_.rows) {
            const std::optional<Moment> then = parse_moment(other.cells[column].text);
            if (then && then->day && then->day < first_day_->day) first_day_ = then;
        }
    }
    if (moment.date == first_day_->date || (moment.day && moment.day == first_day_->day)) {
        return moment.seconds;
    }
    if (first_day_->day && moment.day == *first_day_->day + 1) {
        warn_of_input(tr("{}: times on {} are read as the day after {}", table_.source, moment.date,
                         first_day_->date));
        return moment.seconds + seconds_per_day;
    }
    bad_cell(row, column,
             tr("other times are on {}, and a plan is for one day; keep that day's rows, "
                "or write the times alone",
                first_day_->date));
    return {};
}

std::optional<bool> RowReader::flag(const Row& row, Column column) {
    const std::string cell = text(row, column);
    const std::optional<bool> value = parse_flag(cell);
    if (!value && !cell.empty()) bad_cell(row, column, tr("write yes or no"));
    return value;
}

bool RowReader::filled(const Row& row, Column column) {
    if (!text(row, column).empty()) return true;
    fault(row, column ? tr("{} is empty; fill it in", table_.title(*column))
                      : tr("a column is missing"));
    return false;
}

std::string RowReader::id(const Row& row) {
    const Column column = table_.find("id");
    numbers_rows_ = !column;
    if (!column) return std::to_string(row.place);
    if (!filled(row, column)) return {};
    std::string name = text(row, column);
    // Ids that differ only in the script of their digits look like one id to their user.
    const int first = row_of_id_.try_emplace(ascii_digits(name), row.number).first->second;
    if (first != row.number) {
        bad_cell(row, column,
                 tr("that is a duplicate of {}; give each its own id", table_.row_text(first)));
    }
    return name;
}

LonLat RowReader::point(const Row& row) {
    if (!check_shape(row, Shape::point)) return {};
    const std::vector<LonLat>& points = row.geometry.points;
    if (std::ranges::count(points, points.front()) != std::ssize(points)) {
        fault(row, tr("it has several points; split it with QGIS's Multipart to singleparts"));
    }
    return points.front();
}

const std::vector<Line>& RowReader::lines(const Row& row) {
    const auto too_short = [](const Line& line) { return line.size() < 2; };
    if (check_shape(row, Shape::line) && std::ranges::any_of(row.geometry.lines, too_short)) {
        fault(row, tr("a line has only one vertex; draw it again"));
    }
    return row.geometry.lines;
}

const std::vector<Polygon>& RowReader::polygons(const Row& row) {
    const auto too_small = [](const Polygon& polygon) {
        return polygon.empty() ||
               std::ranges::any_of(polygon, [](const Line& ring) { return ring.size() < 4; });
    };
    if (check_shape(row, Shape::polygon) && std::ranges::any_of(row.geometry.polygons, too_small)) {
        fault(row, tr("a polygon has fewer than three corners; draw it again"));
    }
    return row.geometry.polygons;
}

void RowReader::fault(const Row& row, std::string message) {
    if (!row.fault.empty()) return;
    std::vector<std::string>& messages = faults_[row.number];
    if (std::ranges::find(messages, message) == messages.end()) {
        messages.push_back(std::move(message));
    }
}

void RowReader::finish(OtherColumns others) const {
    tell_understanding(table_, numbers_rows_, others == OtherColumns::doubtful);
    for (const std::size_t column : merged_amounts_) {
        warn_of_input(tr("{}: a merged cell of '{}' counts in full for each of its rows",
                         table_.source, table_.title(column)));
    }
    if (faults_.empty()) return;
    // Rows with the same fault share a line, in the order of their first.
    std::vector<std::pair<std::string, std::vector<int>>> lines;
    std::vector<int> further_rows;
    for (const auto& [number, messages] : faults_) {
        for (const std::string& message : messages) {
            const auto same = std::ranges::find_if(
                lines, [&message](const auto& line) { return line.first == message; });
            if (same != lines.end()) {
                same->second.push_back(number);
            } else if (lines.size() < most_lines) {
                lines.push_back({message, {number}});
            } else if (further_rows.empty() || further_rows.back() != number) {
                further_rows.push_back(number);
            }
        }
    }
    if (!further_rows.empty()) lines.emplace_back(tr("further faults"), further_rows);

    std::string report =
        table_.is_layer
            ? counted(faults_.size(),
                      "{1} has {0} bad feature:", "{1} has {0} bad features:", table_.source)
            : counted(faults_.size(),
                      "{1} has {0} bad row:", "{1} has {0} bad rows:", table_.source);
    for (const auto& [message, numbers] : lines) {
        report += fmt::format("\n  {}: {}", list_rows(numbers, table_.is_layer), message);
    }
    const auto is_unplaced = [this](const Row& row) {
        return row.lacks_position && row.geometry.empty() && faults_.contains(row.number);
    };
    if (std::ranges::any_of(table_.rows, is_unplaced)) report += how_to_allow_no_position(table_);
    throw DataError(report);
}

void RowReader::bad_cell(const Row& row, Column column, std::string_view mend) {
    const Cell& cell = row.cells[*column];
    const std::string title = table_.title(*column);
    fault(row, cell.is_uncomputed ? tr("{} is a formula with no stored value; open the file in "
                                       "Excel or LibreOffice and save it",
                                       title)
                                  : tr("{} is {}; {}", title, quoted_list({cell.text}), mend));
}

bool RowReader::check_shape(const Row& row, Shape wanted) {
    if (!table_.has_geometry) refuse_without_geometry(table_, wanted);
    const Shape shape = shape_of(row.geometry);
    if (shape == wanted) return true;
    if (!row.geometry_fault.empty()) {
        fault(row, row.geometry_fault);
    } else if (row.geometry.empty()) {
        fault(row, tr("it has no geometry; draw it or delete it"));
    } else {
        fault(row, tr("it is {} where {} is needed", name_of(shape), name_of(wanted)));
    }
    return false;
}

std::vector<NamedPoint> read_points(const std::filesystem::path& file, const ReadOptions& options) {
    const Table table = read_filled_table(file, options);
    RowReader reader(table);
    std::vector<NamedPoint> points;
    points.reserve(table.rows.size());
    for (const Row& row : table.rows) {
        const LonLat at = reader.point(row);
        points.push_back({reader.id(row), at});
    }
    reader.finish(OtherColumns::expected);
    return points;
}

std::vector<Polygon> read_polygons(const std::filesystem::path& file, const ReadOptions& options) {
    const Table table = read_filled_table(file, options);
    RowReader reader(table);
    std::vector<Polygon> polygons;
    for (const Row& row : table.rows) {
        const std::vector<Polygon>& parts = reader.polygons(row);
        polygons.insert(polygons.end(), parts.begin(), parts.end());
    }
    reader.finish(OtherColumns::expected);
    return polygons;
}

}  // namespace rahyab::tables
