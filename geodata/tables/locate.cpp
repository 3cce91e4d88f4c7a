// Takes each row's geometry from the layer or from its cells, and brings it into WGS 84.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/error.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

using spatial::Crs;

constexpr BoundingBox world{-180, -90, 180, 90};
constexpr double map_margin_degrees = 0.05;

std::vector<LonLat*> vertices_of(Geometry& geometry) {
    std::vector<LonLat*> vertices;
    const auto add = [&vertices](Line& line) {
        for (LonLat& point : line) vertices.push_back(&point);
    };
    add(geometry.points);
    std::ranges::for_each(geometry.lines, add);
    for (Polygon& polygon : geometry.polygons) std::ranges::for_each(polygon, add);
    return vertices;
}

std::optional<double> read_coordinate(const Cell& cell, DecimalMark mark, bool degrees) {
    if (cell.number) return cell.number;
    if (!degrees) return parse_number(cell.text, mark);
    // Degrees have no thousands, so any mark in them is the decimal one.
    std::string_view text = cell.text;
    if (text.ends_with("°")) text.remove_suffix(std::string_view("°").size());
    const bool point = text.find('.') != std::string_view::npos;
    return parse_number(text, point ? DecimalMark::point : DecimalMark::comma);
}

void read_point_cells(Table& table, std::size_t lon, std::size_t lat, bool degrees) {
    for (Row& row : table.rows) {
        const auto x = read_coordinate(row.cells[lon], table.decimal_mark, degrees);
        const auto y = read_coordinate(row.cells[lat], table.decimal_mark, degrees);
        if (x && y) {
            row.geometry.points = {{*x, *y}};
            continue;
        }
        const std::size_t bad = x ? lat : lon;
        const std::string& text = row.cells[bad].text;
        row.geometry_fault = fmt::format("{} is {}; write a number such as {}", table.columns[bad],
                                         text.empty() ? "empty" : quoted_list({text}),
                                         degrees ? "51.4215" : "538200.5");
    }
}

void read_wkt_cells(Table& table, std::size_t column) {
    spatial::start_gdal();
    for (Row& row : table.rows) {
        std::string text = row.cells[column].text;
        if (text.empty()) continue;
        char* cursor = text.data();
        OGRGeometryH handle = nullptr;
        if (OGR_G_CreateFromWkt(&cursor, nullptr, &handle) != OGRERR_NONE) {
            row.geometry_fault = table.columns[column] + " is not WKT, such as POINT (51.42 35.69)";
        }
        row.geometry = spatial::from_ogr(spatial::OgrGeometry(handle).get());
    }
}

void read_geometry_cells(Table& table, bool degrees) {
    const Column lon = table.find("lon");
    const Column lat = table.find("lat");
    if (const Column wkt = table.find("wkt"); wkt && !(lon && lat)) {
        read_wkt_cells(table, *wkt);
        table.has_geometry = true;
    } else if (lon && lat) {
        read_point_cells(table, *lon, *lat, degrees);
        table.has_geometry = true;
    }
}

bool all_in_degrees(Table& table) {
    return std::ranges::all_of(table.rows, [](Row& row) {
        return std::ranges::all_of(vertices_of(row.geometry),
                                   [](const LonLat* point) { return world.contains(*point); });
    });
}

/// The file's own CRS stands, unless it claims degrees for numbers that cannot be, as GeoJSON does.
Crs choose_crs(RawTable& raw, Crs given) {
    if (!given) return std::move(raw.crs);
    if (!raw.crs || (OSRIsGeographic(raw.crs.get()) != 0 && !all_in_degrees(raw.table)))
        return given;
    const char* const any_axis_order[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
    if (OSRIsSameEx(raw.crs.get(), given.get(), any_axis_order) == 0) {
        warn_of_input(raw.table.source +
                      " states its own CRS, which is used in place of the one given");
    }
    return std::move(raw.crs);
}

/// Converts from one CRS, and says what is wrong with coordinates that make no sense in it.
class Locator {
public:
    Locator(const Crs& crs, const std::optional<BoundingBox>& map)
        : degrees_(!crs || OSRIsGeographic(crs.get()) != 0) {
        if (crs) transform_ = spatial::make_transform(crs.get(), spatial::wgs84().get());
        if (!map) return;
        map_ = {map->west - map_margin_degrees, map->south - map_margin_degrees,
                map->east + map_margin_degrees, map->north + map_margin_degrees};
    }

    /// Returns the fault, or nothing once the geometry is in WGS 84.
    std::string locate(Geometry& geometry) const {
        const std::vector<LonLat*> vertices = vertices_of(geometry);
        if (vertices.empty()) return {};
        if (std::ranges::all_of(vertices, [this](const LonLat* at) { return is_swapped(*at); })) {
            return degrees_ ? "longitude and latitude seem to be swapped; exchange them"
                            : "x and y seem to be swapped; exchange them";
        }
        for (LonLat* vertex : vertices) {
            const auto converted = convert(*vertex);
            if (!converted) return why_nowhere(*vertex);
            *vertex = *converted;
        }
        return {};
    }

private:
    std::optional<LonLat> convert(LonLat point) const {
        if (degrees_ && !world.contains(point)) return {};
        const auto converted = transform_ ? spatial::transformed(transform_, point) : point;
        return converted && world.contains(*converted) ? converted : std::nullopt;
    }

    bool on_map(LonLat point) const {
        const auto converted = convert(point);
        return converted && map_.contains(*converted);
    }

    bool is_swapped(LonLat point) const { return !on_map(point) && on_map({point.lat, point.lon}); }

    std::string why_nowhere(LonLat point) const {
        if (!degrees_) return "the coordinates lie outside their CRS; check them and the CRS";
        if (std::abs(point.lon) < 1000 && std::abs(point.lat) < 1000) {
            return "longitude must lie within ±180 and latitude within ±90";
        }
        return "the coordinates are not degrees but seem projected; state their CRS, as in "
               "crs = \"EPSG:32639\" or --crs";
    }

    bool degrees_;
    spatial::Transform transform_;
    BoundingBox map_ = world;
};

}  // namespace

void locate_rows(RawTable& raw, const ReadOptions& options) {
    Table& table = raw.table;
    std::optional<Locator> locator;
    try {
        Crs given = options.crs.empty() ? nullptr : spatial::parse_crs(options.crs);
        const auto lacks_geometry = [](const Row& row) { return row.geometry.empty(); };
        if (std::ranges::all_of(table.rows, lacks_geometry)) {
            raw.crs = nullptr;
            read_geometry_cells(table, !given || OSRIsGeographic(given.get()) != 0);
        }
        locator.emplace(choose_crs(raw, std::move(given)), options.map);
    } catch (const DataError& error) {
        if (std::string_view(error.what()).starts_with(table.source)) throw;
        throw DataError(table.source + ": " + error.what());
    }
    for (Row& row : table.rows) {
        if (row.geometry_fault.empty()) row.geometry_fault = locator->locate(row.geometry);
        if (!row.geometry_fault.empty()) row.geometry = {};
    }
}

}  // namespace rahyab::tables
