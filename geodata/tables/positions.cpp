// Finds the columns that say where each row lies, and reads their cells.
#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/angles.hpp"
#include "geodata/base/language.hpp"
#include "geodata/tables/naming/headings.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

constexpr std::size_t sampled_cells = 50;
constexpr std::string_view uncomputed_position = for_tr(
    "the position is a formula with no stored value; open the file in Excel or LibreOffice and "
    "save it");

std::optional<Angle> angle_in(const Cell& cell) {
    return cell.number ? Angle{*cell.number} : parse_angle(cell.text);
}

std::optional<double> metres_in(const Cell& cell, DecimalMark mark) {
    return cell.number ? cell.number : parse_number(cell.text, mark);
}

void note_bad_cell(const Table& table, Row& row, std::size_t column, std::string_view mend) {
    const Cell& cell = row.cells[column];
    row.lacks_position = holds_no_digit(cell);
    row.geometry_fault = cell.is_uncomputed
                             ? tr(uncomputed_position)
                             : tr("{} is {}; {}", table.title(column),
                                  cell.is_filled() ? quoted_list({cell.text}) : tr("empty"), mend);
}

void read_point_cells(Table& table, std::size_t lon, std::size_t lat, bool is_projected) {
    const BoundingBox near = surroundings(table.options.map);
    for (Row& row : table.rows) {
        const std::optional<Angle> east = angle_in(row.cells[lon]);
        const std::optional<Angle> north = angle_in(row.cells[lat]);
        if (east && north && (east->axis == Axis::lat || north->axis == Axis::lon)) {
            row.geometry_fault = tr("longitude and latitude seem to be swapped; exchange them");
            continue;
        }
        const bool in_degrees =
            !is_projected || (east && north && near.contains({east->degrees, north->degrees}));
        const auto read = [&](const std::optional<Angle>& angle, std::size_t column) {
            if (!in_degrees) return metres_in(row.cells[column], table.decimal_mark);
            return angle ? std::optional(angle->degrees) : std::nullopt;
        };
        const std::optional<double> x = read(east, lon);
        const std::optional<double> y = read(north, lat);
        if (x && y) {
            row.geometry.points = {{*x, *y}};
        } else {
            note_bad_cell(table, row, x ? lat : lon,
                          in_degrees ? tr("write a number such as 51.4215")
                                     : tr("write a number such as 538200.5"));
        }
    }
}

/// The map settles it, or else the heading. Web maps put the latitude first.
bool has_lon_first(const Table& table, std::size_t column) {
    const BoundingBox near = surroundings(table.options.map);
    int votes = 0;
    bool are_degrees = true;
    for (const Row& row : table.rows) {
        const auto pair = parse_angle_pair(row.cells[column].text);
        if (!pair) continue;
        const LonLat point{(*pair)[0].degrees, (*pair)[1].degrees};
        votes += int{near.contains(point)} - int{near.contains({point.lat, point.lon})};
        are_degrees = are_degrees && std::abs(point.lon) <= 180;
    }
    if (votes != 0) return votes > 0;
    for (const std::string& word : heading_words(table.columns[column])) {
        if (word.starts_with("lon") || word.starts_with("lng") || word.starts_with('x') ||
            word == "طول") {
            return true;
        }
        if (word.starts_with("lat") || word.starts_with('y') || word == "عرض") return false;
    }
    return !are_degrees;
}

void read_pair_cells(Table& table, std::size_t column) {
    const bool lon_first = has_lon_first(table, column);
    table.uses.push_back({"position", column, 1, lon_first ? "lon, lat" : "lat, lon"});
    for (Row& row : table.rows) {
        const auto pair = parse_angle_pair(row.cells[column].text);
        if (!pair) {
            note_bad_cell(table, row, column, tr("write two numbers such as 35.6892, 51.4215"));
            continue;
        }
        const auto [first, second] = *pair;
        const bool in_order = first.axis == Axis::unstated ? lon_first : first.axis == Axis::lon;
        row.geometry.points = {in_order ? LonLat{first.degrees, second.degrees}
                                        : LonLat{second.degrees, first.degrees}};
    }
}

/// Null if it is not WKT.
spatial::OgrGeometry parse_wkt(std::string text) {
    spatial::start_gdal();
    char* cursor = text.data();
    OGRGeometryH handle = nullptr;
    OGR_G_CreateFromWkt(&cursor, nullptr, &handle);
    return spatial::OgrGeometry(handle);
}

void read_wkt_cells(Table& table, std::size_t column) {
    table.uses.push_back({"wkt", column});
    for (Row& row : table.rows) {
        const Cell& cell = row.cells[column];
        if (!cell.is_filled()) continue;
        const spatial::OgrGeometry geometry = parse_wkt(cell.text);
        row.geometry = spatial::from_ogr(geometry.get());
        if (geometry) continue;
        row.geometry_fault = tr("{} is not WKT, such as POINT (51.42 35.69)", table.title(column));
        row.lacks_position = holds_no_digit(cell);
    }
}

bool is_pair(std::string_view text) {
    return parse_angle_pair(text).has_value();
}

bool is_wkt(std::string_view text) {
    return text.ends_with(')') && parse_wkt(std::string(text)) != nullptr;
}

bool mostly_holds(const Table& table, std::size_t column, bool (*is_one)(std::string_view)) {
    int balance = 0;
    std::size_t seen = 0;
    for (const Row& row : table.rows) {
        if (holds_no_digit(row.cells[column])) continue;
        balance += is_one(row.cells[column].text) ? 1 : -1;
        if (++seen == sampled_cells) break;
    }
    return seen > 0 && balance >= 0;
}

/// Positions look like nothing else, so any heading will do where only one column holds them.
Column only_column_of(const Table& table, bool (*is_one)(std::string_view)) {
    std::vector<std::size_t> columns = table.unused();
    std::erase_if(columns,
                  [&](std::size_t column) { return !mostly_holds(table, column, is_one); });
    if (columns.size() > 1) {
        std::erase_if(columns, [&](std::size_t column) {
            return !match_heading(table.columns[column], "position");
        });
    }
    return columns.size() == 1 ? Column(columns.front()) : std::nullopt;
}

bool read_one_column(Table& table, Column column) {
    if (!column) return false;
    const bool holds_pairs =
        mostly_holds(table, *column, is_pair) ||
        (table.named("wkt") != column && !mostly_holds(table, *column, is_wkt));
    holds_pairs ? read_pair_cells(table, *column) : read_wkt_cells(table, *column);
    return true;
}

bool read_two_columns(Table& table, bool is_projected) {
    const std::size_t uses_before = table.uses.size();
    const Column lon = table.find("lon");
    const Column lat = table.find("lat");
    if (lon && lat) {
        read_point_cells(table, *lon, *lat, is_projected);
    } else {
        table.uses.resize(uses_before);
    }
    return lon && lat;
}

bool read_best_columns(Table& table, bool is_projected) {
    const auto is_chosen_one = [](const auto& pair) {
        return pair.first == "position" && !pair.second.empty();
    };
    if (std::ranges::any_of(table.options.columns, is_chosen_one)) {
        return read_one_column(table, table.named("position"));
    }
    const Column lon = table.named("lon");
    const Column lat = table.named("lat");
    if (lon && lat) return read_two_columns(table, is_projected);
    if (read_one_column(table, table.named("wkt"))) return true;
    return table.options.positions == Positions::any &&
           (read_two_columns(table, is_projected) ||
            read_one_column(table, only_column_of(table, is_pair)) ||
            read_one_column(table, only_column_of(table, is_wkt)));
}

}  // namespace

bool holds_no_digit(const Cell& cell) {
    return !cell.is_uncomputed &&
           ascii_digits(cell.text).find_first_of("0123456789") == std::string::npos;
}

void read_position_cells(Table& table, bool is_projected) {
    if (read_best_columns(table, is_projected)) table.has_geometry = true;
}

}  // namespace rahyab::tables
