#include "plugin/app/import/overlays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/spatial/elevation.hpp"
#include "geodata/spatial/zones.hpp"
#include "geodata/tables/naming/names.hpp"
#include "geodata/tables/rows.hpp"
#include "plugin/app/base/console.hpp"
#include "routing/base/error.hpp"
#include "routing/network/matching/snap.hpp"
#include "routing/network/store/cut.hpp"
#include "routing/network/store/heights.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::importer {
namespace {

/// A border nearer than this to a junction or to another border makes no cut.
constexpr double shortest_part_m = 1;

/// Where the cells round a point stray from a plane, the raster holds roofs, trees or ground too
/// folded for it, and a road would have been levelled. On a true plane there is no doubt at all.
network::HeightSample ground_from(const spatial::Elevation& sample) {
    constexpr float rounding_m = 0.3F;  // What whole-metre heights stray by.
    constexpr float doubt_per_stray = 50;
    constexpr float most_doubt_cells = 2;
    const float doubt = doubt_per_stray * std::max(0.0F, sample.roughness_m - rounding_m);
    return {sample.metres, std::min(doubt, most_doubt_cells * sample.cell_m)};
}

tables::Column name_column(const tables::Table& table, const std::string& field) {
    if (!field.empty()) return table.require(field);
    if (const tables::Column column = table.find_first({"zone", "name", "id"})) return column;
    throw InputError(
        tr("{}: no field names the zones; add one called 'zone', or name yours with --zone-field "
           "(zone_field in a scenario)",
           table.source));
}

struct ZoneLayer {
    std::vector<std::string> names;
    std::vector<std::vector<Polygon>> shapes;
    std::vector<int> zone_of_shape;  ///< Features with one name are one zone.
};

ZoneLayer read_zones(const tables::Table& table, const std::string& field) {
    tables::RowReader reader(table);
    const tables::Column column = name_column(table, field);
    ZoneLayer layer;
    for (const tables::Row& row : table.rows) {
        reader.filled(row, column);
        const std::string name = reader.text(row, column);
        const auto zone = std::ranges::find(layer.names, name) - layer.names.begin();
        if (zone == std::ssize(layer.names)) layer.names.push_back(name);
        layer.zone_of_shape.push_back(static_cast<int>(zone));
        layer.shapes.push_back(reader.polygons(row));
    }
    reader.finish(tables::OtherColumns::expected);
    std::map<std::string, std::string> by_key;
    for (const std::string& name : layer.names) {
        const std::string& first = by_key.try_emplace(tables::id_key(name), name).first->second;
        if (first == name) continue;
        warn_of_input(
            tr("{}: '{}' and '{}' look alike but are two zones", table.source, first, name));
    }
    return layer;
}

std::vector<network::ZoneRun> zone_runs(const network::Network& network, int segment,
                                        const spatial::Zones& zones, const ZoneLayer& layer) {
    const network::Directed street = network::directed(segment, false);
    const double metres = network.segments[segment].metres;
    std::set<double> ends{metres};
    for (const LonLat point : zones.crossings(line_of(network, street))) {
        const double offset = network::project(network, segment, point).offset;
        if (offset < metres - shortest_part_m) ends.insert(offset);
    }
    std::vector<network::ZoneRun> runs;
    double from = 0;
    for (const double to : ends) {
        if (to - from < shortest_part_m && to != metres) continue;
        const auto shape = zones.at(point_at(network, street, (from + to) / 2));
        const int zone = shape ? layer.zone_of_shape[*shape] : network::no_zone;
        if (runs.empty() || runs.back().zone != zone) runs.push_back({to, zone});
        runs.back().until = from = to;
    }
    return runs;
}

void warn_of_empty_zones(const network::Network& network, const std::string& source) {
    std::set<int> used;
    for (const network::Segment& segment : network.segments) used.insert(segment.zone);
    used.erase(network::no_zone);
    if (used.empty()) {
        throw InputError(
            tr("{}: no zone covers any street of the map; check the layer's CRS", source));
    }
    for (int zone = 0; zone < std::ssize(network.zones); ++zone) {
        if (used.contains(zone)) continue;
        show_warning(tr("{}: zone '{}' holds no street", source, network.zones[zone]));
    }
}

}  // namespace

void add_elevation(network::Network& network, std::span<const std::filesystem::path> rasters) {
    const std::vector<spatial::Elevation> samples =
        spatial::sample_elevation(rasters, network::height_points(network));
    std::vector<network::HeightSample> ground(samples.size());
    std::ranges::transform(samples, ground.begin(), ground_from);
    const network::HeightGaps gaps = network::set_heights(network, ground);
    if (network.heights.empty()) {
        throw InputError(
            tr("{}: the elevation covers no street of the map; check that it is the right tile and "
               "has the right CRS",
               to_utf8(rasters.front())));
    }
    if (gaps.unknown > 0) {
        show_warning(tr(
            "{} of {} street segments lie off the elevation raster or in its voids; they have no "
            "slope and count as level",
            gaps.unknown, network.segments.size()));
    }
    if (gaps.bridged > 0) {
        show_warning(tr(
            "{} street segments cross a void in the elevation raster; they run straight across it",
            gaps.bridged));
    }
}

void add_zones(network::Network& network, const std::filesystem::path& file,
               const std::string& field) {
    const tables::Table table = tables::read_table(file, {.map = box_around(bounds(network))});
    const ZoneLayer layer = read_zones(table, field);
    const spatial::Zones zones(layer.shapes);
    for (const int shape : zones.mended()) {
        show_warning(tr("{}: the shape of zone '{}' is not valid and was mended", table.source,
                        layer.names[layer.zone_of_shape[shape]]));
    }
    std::vector<std::vector<network::ZoneRun>> runs(network.segments.size());
    for (int segment = 0; segment < std::ssize(runs); ++segment) {
        runs[segment] = zone_runs(network, segment, zones, layer);
    }
    network::cut_into_zones(network, runs);
    network.zones = layer.names;
    warn_of_empty_zones(network, table.source);
}

}  // namespace rahyab::importer
