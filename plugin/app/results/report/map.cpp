#include "plugin/app/results/report/map.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/output/layer.hpp"
#include "plugin/app/import/credit.hpp"

namespace rahyab::results {
namespace {

void append_number(std::string& text, long long value) {
    auto bits = static_cast<unsigned long long>(value < 0 ? -2 * value - 1 : 2 * value);
    for (; bits >= 32; bits >>= 5U) text += static_cast<char>(63 + (32U | (bits & 31U)));
    text += static_cast<char>(63 + bits);
}

/// Around the routes, with room for a wide window; around the whole network without any.
BoundingBox view_of(const network::Network& network, const std::vector<TracedRoute>& routes) {
    if (routes.empty()) return box_around(bounds(network));
    BoundingBox box;
    for (const TracedRoute& traced : routes) box.include(line_through(traced.visits));
    const double margin = 0.005 + 0.3 * std::max(box.east - box.west, box.north - box.south);
    return {box.west - 2 * margin, box.south - margin, box.east + 2 * margin, box.north + margin};
}

}  // namespace

nlohmann::json point_json(LonLat point) {
    return {output::rounded(point.lon, 1e6), output::rounded(point.lat, 1e6)};
}

std::string encode_line(std::span<const LonLat> line) {
    std::string text;
    long long last_lat = 0;
    long long last_lon = 0;
    for (const LonLat& point : line) {
        const long long lat = std::llround(point.lat * 1e5);
        const long long lon = std::llround(point.lon * 1e5);
        append_number(text, lat - std::exchange(last_lat, lat));
        append_number(text, lon - std::exchange(last_lon, lon));
    }
    return text;
}

void add_backdrop(nlohmann::json& plan, const network::Network& network,
                  const std::vector<TracedRoute>& routes) {
    const BoundingBox view = view_of(network, routes);
    plan["middle"] = point_json(view.middle());
    plan["credit"] = importer::credit_for(network);
    plan["main_streets"] = plan["minor_streets"] = nlohmann::json::array();
    Line line;
    for (std::size_t index = 0; index < network.segments.size(); ++index) {
        const network::Segment& segment = network.segments[index];
        const network::RoadClass road_class = network.ways[segment.way].road_class;
        if (road_class > network::RoadClass::pedestrian) continue;
        for (const network::Coordinate& vertex :
             network.vertices_of(segment).subspan(line.empty() ? 0 : 1)) {
            line.push_back(vertex.degrees());
        }
        const bool way_goes_on = index + 1 < network.segments.size() &&
                                 network.segments[index + 1].way == segment.way &&
                                 network.segments[index + 1].from == segment.to;
        if (way_goes_on) continue;
        if (std::ranges::any_of(line, [&](LonLat point) { return view.contains(point); })) {
            const bool is_main = road_class <= network::RoadClass::tertiary;
            plan[is_main ? "main_streets" : "minor_streets"].push_back(encode_line(line));
        }
        line.clear();
    }
}

}  // namespace rahyab::results
