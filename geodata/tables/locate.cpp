// Brings each row's geometry into WGS 84.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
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
        warn_of_input(
            tr("{} states its own CRS, which is used in place of the one given", raw.table.source));
    }
    return std::move(raw.crs);
}

/// Converts from one CRS, and says what is wrong with coordinates that make no sense in it.
class Locator {
public:
    Locator(const Crs& crs, const std::optional<BoundingBox>& map)
        : degrees_(!crs || OSRIsGeographic(crs.get()) != 0), map_(surroundings(map)) {
        if (crs) transform_ = spatial::make_transform(crs.get(), spatial::wgs84().get());
    }

    /// Whether it is in degrees, although the CRS is a projected one.
    bool is_in_degrees(Geometry& geometry) const {
        const auto is_degrees = [this](const LonLat* at) {
            return map_.contains(*at) && (map_ == world || !on_map(*at));
        };
        return !degrees_ && !geometry.empty() &&
               std::ranges::all_of(vertices_of(geometry), is_degrees);
    }

    /// Returns the fault, or nothing once the geometry is in WGS 84.
    std::string locate(Geometry& geometry) const {
        const std::vector<LonLat*> vertices = vertices_of(geometry);
        if (vertices.empty()) return {};
        if (std::ranges::all_of(vertices, [this](const LonLat* at) { return is_swapped(*at); })) {
            return degrees_ ? tr("longitude and latitude seem to be swapped; exchange them")
                            : tr("x and y seem to be swapped; exchange them");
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
        if (!degrees_) return tr("the coordinates lie outside their CRS; check them and the CRS");
        if (std::abs(point.lon) < 1000 && std::abs(point.lat) < 1000) {
            return tr("longitude must lie within ±180 and latitude within ±90");
        }
        return tr(
            "the coordinates are not degrees but seem projected; state their CRS, as in "
            "crs = \"EPSG:32639\" or --crs");
    }

    bool degrees_;
    BoundingBox map_;
    spatial::Transform transform_;
};

}  // namespace

BoundingBox surroundings(const std::optional<BoundingBox>& map) {
    if (!map) return world;
    return {map->west - map_margin_degrees, map->south - map_margin_degrees,
            map->east + map_margin_degrees, map->north + map_margin_degrees};
}

void locate_rows(RawTable& raw) {
    Table& table = raw.table;
    const ReadOptions& options = table.options;
    std::optional<Locator> locator;
    bool states_crs = false;
    try {
        Crs given = options.crs.empty() ? nullptr : spatial::parse_crs(options.crs);
        const auto lacks_geometry = [](const Row& row) { return row.geometry.empty(); };
        if (std::ranges::all_of(table.rows, lacks_geometry)) {
            raw.crs = nullptr;
            read_position_cells(table, given && OSRIsGeographic(given.get()) == 0);
        }
        states_crs = raw.crs != nullptr;
        locator.emplace(choose_crs(raw, std::move(given)), options.map);
    } catch (const DataError& error) {
        if (std::string_view(error.what()).find(table.source) != std::string_view::npos) throw;
        throw DataError(table.source + ": " + error.what());
    }
    std::vector<int> in_degrees;
    for (Row& row : table.rows) {
        if (!table.has_geometry || !row.geometry_fault.empty()) continue;
        // Databases and GPS receivers write 0, 0 for a position that they do not have.
        row.lacks_position = row.geometry.empty() || row.geometry.points == Line{LonLat{}};
        if (!states_crs && !row.lacks_position && locator->is_in_degrees(row.geometry)) {
            in_degrees.push_back(row.number);
            continue;
        }
        row.geometry_fault = locator->locate(row.geometry);
        if (!row.geometry_fault.empty()) row.geometry = {};
    }
    if (in_degrees.empty()) return;
    warn_of_input(tr("{}: the crs {} is not used where positions are in degrees: {}", table.source,
                     options.crs, list_rows(in_degrees, table.is_layer)));
}

}  // namespace rahyab::tables
