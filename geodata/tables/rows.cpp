#include "geodata/tables/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geodata/base/error.hpp"
#include "geodata/base/time.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

/// Beyond this many lines of faults, the remaining bad rows are given by number alone.
constexpr std::size_t most_lines = 100;

bool is_one_of(std::string_view key, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, key) != words.end();
}

/// A spreadsheet's time of day may come with the day on which its calendar starts.
std::string_view without_day_zero(std::string_view text) {
    constexpr std::size_t date_size = std::string_view("1899/12/30 ").size();
    const bool day_zero = text.starts_with("1899") && text.size() > date_size;
    return day_zero ? text.substr(date_size) : text;
}

/// Such as "rows 2-5, 9", from rising numbers.
std::string list_rows(const std::vector<int>& numbers, std::string_view noun) {
    std::string list = fmt::format("{}{} ", noun, numbers.size() > 1 ? "s" : "");
    for (std::size_t first = 0; first < numbers.size();) {
        std::size_t last = first;
        while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
        if (last == first + 1) last = first;
        list += fmt::format("{}{}", first > 0 ? ", " : "", numbers[first]);
        if (last > first) list += fmt::format("-{}", numbers[last]);
        first = last + 1;
    }
    return list;
}

std::string_view noun_of(const Table& table) {
    return table.is_layer ? "feature" : "row";
}

Shape shape_of(const Geometry& geometry) {
    const int kinds = int{!geometry.points.empty()} + int{!geometry.lines.empty()} +
                      int{!geometry.polygons.empty()};
    if (kinds != 1) return Shape::none;
    if (!geometry.points.empty()) return Shape::point;
    return geometry.lines.empty() ? Shape::polygon : Shape::line;
}

std::string_view name_of(Shape shape) {
    constexpr std::string_view names[] = {"a mix of shapes", "a point", "a line", "a polygon"};
    return names[static_cast<int>(shape)];
}

Table read_filled_table(const std::filesystem::path& file, const ReadOptions& options) {
    Table table = read_table(file, options);
    if (table.rows.empty()) {
        throw DataError(fmt::format("{} has no {}s", table.source, noun_of(table)));
    }
    return table;
}

}  // namespace

RowReader::RowReader(const Table& table) : table_(table) {
    for (const Row& row : table.rows) {
        if (!row.fault.empty()) faults_[row.number] = {row.fault};
    }
}

std::string RowReader::text(const Row& row, Column column) const {
    return column ? row.cells[*column].text : std::string();
}

std::optional<double> RowReader::number(const Row& row, Column column) {
    if (!column || row.cells[*column].text.empty()) return {};
    const Cell& cell = row.cells[*column];
    const auto value = cell.number ? cell.number : parse_number(cell.text, table_.decimal_mark);
    if (value) return value;
    if (const auto one = parse_number(cell.text, DecimalMark::point)) {
        const double other = *parse_number(cell.text, DecimalMark::comma);
        const auto [small, large] = std::minmax({std::abs(*one), std::abs(other)});
        bad_cell(
            row, column,
            fmt::format("that may mean {} or {}; write {} or {:.4f}", large, small, large, small));
    } else {
        bad_cell(row, column, "write a number, without a unit");
    }
    return {};
}

std::optional<double> RowReader::amount(const Row& row, Column column) {
    const auto value = number(row, column);
    if (!value || *value >= 0) return value;
    bad_cell(row, column, "it cannot be negative");
    return {};
}

std::optional<int> RowReader::count(const Row& row, Column column) {
    const auto value = amount(row, column);
    if (!value) return {};
    const bool too_large = *value > std::numeric_limits<int>::max();
    if (!too_large && *value == std::floor(*value)) return static_cast<int>(*value);
    bad_cell(row, column, too_large ? "that is too large" : "write a whole number");
    return {};
}

std::optional<double> RowReader::clock(const Row& row, Column column) {
    const std::string cell = text(row, column);
    if (cell.empty()) return {};
    if (const auto seconds = parse_clock(without_day_zero(cell))) return seconds;
    const auto share_of_day = parse_number(cell, table_.decimal_mark);
    if (share_of_day && *share_of_day >= 0 && *share_of_day < 1) {
        return std::round(*share_of_day * seconds_per_day);
    }
    bad_cell(row, column, "write a time of day such as 6:30 or 14:00");
    return {};
}

std::optional<bool> RowReader::flag(const Row& row, Column column) {
    const std::string cell = text(row, column);
    if (cell.empty()) return {};
    const auto value = parse_number(cell);
    const std::string key = value ? "" : name_key(cell);
    if (value == 1.0 || is_one_of(key, {"yes", "y", "true", "t", "بله", "بلی", "اری"})) return true;
    if (value == 0.0 || is_one_of(key, {"no", "n", "false", "f", "خیر", "نه"})) return false;
    bad_cell(row, column, "write yes or no");
    return {};
}

bool RowReader::filled(const Row& row, Column column) {
    if (!text(row, column).empty()) return true;
    fault(row, column ? table_.columns[*column] + " is empty; fill it in" : "a column is missing");
    return false;
}

std::string RowReader::id(const Row& row) {
    if (!id_column_) id_column_.emplace(table_.find("id"));
    const Column column = *id_column_;
    if (!column) {
        const auto place = std::ranges::lower_bound(table_.rows, row.number, {}, &Row::number);
        return std::to_string(place - table_.rows.begin() + 1);
    }
    if (!filled(row, column)) return {};
    std::string name = text(row, column);
    // Ids that differ only in the script of their digits look like one id to their user.
    const int first = row_of_id_.try_emplace(ascii_digits(name), row.number).first->second;
    if (first != row.number) {
        bad_cell(row, column,
                 fmt::format("that is a duplicate of {} {}; give each its own id", noun_of(table_),
                             first));
    }
    return name;
}

LonLat RowReader::point(const Row& row) {
    if (!check_shape(row, Shape::point)) return {};
    const std::vector<LonLat>& points = row.geometry.points;
    if (std::ranges::count(points, points.front()) != std::ssize(points)) {
        fault(row, "it has several points; split it with QGIS's Multipart to singleparts");
    }
    return points.front();
}

const std::vector<Line>& RowReader::lines(const Row& row) {
    const auto too_short = [](const Line& line) { return line.size() < 2; };
    if (check_shape(row, Shape::line) && std::ranges::any_of(row.geometry.lines, too_short)) {
        fault(row, "a line has only one vertex; draw it again");
    }
    return row.geometry.lines;
}

const std::vector<Polygon>& RowReader::polygons(const Row& row) {
    const auto too_small = [](const Polygon& polygon) {
        return polygon.empty() ||
               std::ranges::any_of(polygon, [](const Line& ring) { return ring.size() < 4; });
    };
    if (check_shape(row, Shape::polygon) && std::ranges::any_of(row.geometry.polygons, too_small)) {
        fault(row, "a polygon has fewer than three corners; draw it again");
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

void RowReader::finish() const {
    if (faults_.empty()) return;
    // Rows with the same fault share a line, in the order of their first.
    std::vector<std::pair<std::string_view, std::vector<int>>> lines;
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
    if (!further_rows.empty()) lines.emplace_back("further faults", further_rows);

    const std::string_view noun = noun_of(table_);
    std::string report = fmt::format("{} has {} bad {}{}:", table_.source, faults_.size(), noun,
                                     faults_.size() > 1 ? "s" : "");
    for (const auto& [message, numbers] : lines) {
        report += fmt::format("\n  {}: {}", list_rows(numbers, noun), message);
    }
    throw DataError(report);
}

void RowReader::bad_cell(const Row& row, Column column, std::string_view mend) {
    fault(row, fmt::format("{} is {}; {}", table_.columns[*column],
                           quoted_list({text(row, column)}), mend));
}

bool RowReader::check_shape(const Row& row, Shape wanted) {
    if (!table_.has_geometry) {
        throw DataError(fmt::format(
            "{} has no coordinates; give it {}, or use a GIS layer. Its columns are: {}",
            table_.source, wanted == Shape::point ? "the columns lon and lat" : "a WKT column",
            quoted_list(table_.columns)));
    }
    const Shape shape = shape_of(row.geometry);
    if (shape == wanted) return true;
    if (!row.geometry_fault.empty()) {
        fault(row, row.geometry_fault);
    } else if (row.geometry.empty()) {
        fault(row, "it has no geometry; draw it or delete it");
    } else {
        fault(row, fmt::format("it is {} where {} is needed", name_of(shape), name_of(wanted)));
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
    reader.finish();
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
    reader.finish();
    return polygons;
}

}  // namespace rahyab::tables
