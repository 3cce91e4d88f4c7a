#include "plugin/app/queries/overview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "plugin/app/results/styles.hpp"
#include "routing/base/parallel.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::app {
namespace {

using geodata::FieldType;
using network::Directed;
using network::Graph;
using network::Network;

/// In the order of network::Access.
constexpr std::array access_names{"open", "destination", "private", "closed"};

bool is_reachable(const Graph& graph, Directed street) {
    const auto is_connected = [&](network::Arc arc) { return graph.is_connected(arc); };
    return std::ranges::any_of(graph.arcs_of(street), is_connected) ||
           std::ranges::any_of(graph.arcs_of(network::reversed(street)), is_connected);
}

std::string describe_profile(const Graph& graph) {
    double open_km = 0;
    double one_way_km = 0;
    double cut_off_km = 0;
    for (int segment = 0; segment < std::ssize(graph.network().segments); ++segment) {
        const Directed street = network::directed(segment, false);
        const bool forward = graph.is_open(street);
        const bool backward = graph.is_open(network::reversed(street));
        if (!forward && !backward) continue;
        const double km = graph.metres(street) / 1000;
        open_km += km;
        one_way_km += forward != backward ? km : 0;
        cut_off_km += is_reachable(graph, street) ? 0 : km;
    }
    return fmt::format("{:<14}{:.1f} km, {:.1f} km one-way, {:.1f} km cut off from the rest\n",
                       fmt::format("  {}", name_of(graph.vehicle().profile)), open_km, one_way_km,
                       cut_off_km);
}

std::string describe_restrictions(const Network& network) {
    std::set<std::int64_t> all;
    std::set<std::int64_t> over_ways;
    for (const network::Restriction& restriction : network.restrictions) {
        all.insert(restriction.osm_id);
        if (restriction.approach.size() > 1) over_ways.insert(restriction.osm_id);
    }
    return fmt::format("Turn rules    {} restrictions, {} of them over ways; {} barriers\n",
                       all.size(), over_ways.size(), network.barriers.size());
}

std::string describe_overlays(const Network& network) {
    std::string text = "Elevation     none\n";
    if (!network.heights.empty()) {
        const auto [lowest, highest] = std::ranges::minmax(network.heights);
        text = fmt::format(
            "Elevation     {:.0f} to {:.0f} m; {} segments have none\n", lowest, highest,
            std::ranges::count(network.segments, 0, &network::Segment::height_count));
    }
    text += fmt::format("Zones         {}{}\n", fmt::join(network.zones, ", "),
                        network.zones.empty() ? "none" : "");
    const auto changed = std::ranges::count_if(network.segments, [](const network::Segment& one) {
        return one.closed_to != 0 || std::ranges::max(one.set_kmh) > 0;
    });
    return changed == 0 ? text : text + fmt::format("Overrides     {} segments\n", changed);
}

geodata::Value text_or_null(const std::string& text) {
    return text.empty() ? geodata::Value{} : text;
}

std::vector<geodata::Value> height_values(const Network& network, Directed street) {
    const double metres = network.segment(street).metres;
    if (network.segment(street).height_count == 0) return std::vector<geodata::Value>(6);
    const network::Relief hills = relief(network, street, 0, metres);
    return {real_value(metres > 0 ? 100 * (hills.climb - hills.descent) / metres : 0, 2),
            real_value(100 * hills.steepest, 2),
            real_value(hills.climb, 2),
            real_value(hills.descent, 2),
            real_value(*height_at(network, street, 0), 2),
            real_value(*height_at(network, street, metres), 2)};
}

geodata::Feature street_feature(const Graph& graph, Directed street) {
    const Network& network = graph.network();
    const network::Segment& segment = network.segment(street);
    const network::Way& way = network.way(street);
    const auto kmh = [&](Directed along) {
        return graph.is_open(along)
                   ? real_value(free_kmh(network, along, graph.vehicle().profile), 1)
                   : geodata::Value{};
    };
    const Directed back = network::reversed(street);
    const char* const direction = graph.is_open(back) ? "both" : "forward";
    std::vector<geodata::Value> values{
        way.osm_id,
        text_or_null(way.name),
        std::string(name_of(way.road_class)),
        real_value(segment.metres, 2),
        graph.is_open(street) ? direction : "none",
        access_names.at(static_cast<std::size_t>(graph.access(street))),
        std::int64_t{is_reachable(graph, street) ? 1 : 0},
        kmh(street),
        kmh(back),
        text_or_null(way.tunnel ? "tunnel" : (way.bridge ? "bridge" : "")),
        text_or_null(segment.zone == network::no_zone ? "" : network.zones[segment.zone])};
    for (geodata::Value& value : height_values(network, street)) values.push_back(std::move(value));
    return {{.lines = {line_of(network, street)}}, std::move(values), way.name};
}

std::string class_style() {
    return line_style("class",
                      {{"motorway", "motorway", "#c0392b"},
                       {"trunk", "trunk", "#e0642b"},
                       {"primary", "primary", "#f39c2c"},
                       {"secondary", "secondary", "#b8a51a"},
                       {"tertiary", "tertiary", "#4d9c6b"},
                       {"residential", "residential", "#4a6f9c"},
                       {"", "other", "#9a9a9a"}},
                      0.4, Stroke::solid);
}

}  // namespace

geodata::Value real_value(double value, int decimals) {
    if (!std::isfinite(value)) return {};
    const double scale = std::pow(10, decimals);
    return std::round(value * scale) / scale + 0.0;  // Adding zero turns -0 into 0.
}

std::string describe_network(const std::shared_ptr<const Network>& network) {
    double metres = 0;
    for (const network::Segment& segment : network->segments) metres += segment.metres;
    const BoundingBox box = box_around(bounds(*network));
    std::string text =
        fmt::format("Extent        {:.4f},{:.4f},{:.4f},{:.4f} (west, south, east, north)\n",
                    box.west, box.south, box.east, box.north);
    text += fmt::format("Streets       {:.1f} km in {} ways and {} segments; traffic keeps {}\n",
                        metres / 1000, network->ways.size(), network->segments.size(),
                        network->driving_side == network::DrivingSide::left ? "left" : "right");
    std::array<std::string, network::profile_names.size()> profiles;
    parallel_for(profiles.size(), 0, [&](std::size_t profile, int) {
        const Graph graph(network, usual_vehicle(static_cast<network::Profile>(profile)));
        profiles[profile] = describe_profile(graph);
    });
    for (const std::string& line : profiles) text += line;
    text += describe_restrictions(*network) + describe_overlays(*network);
    for (const network::Omission& omission : network->omissions) {
        text += fmt::format("Left out      {} {}\n", omission.count, omission.what);
    }
    return text;
}

geodata::Layer streets_layer(const Graph& graph, bool closed_too, StreetColours colours) {
    geodata::Layer layer{"streets",
                         Shape::line,
                         {{"way_id", FieldType::integer},
                          {"name"},
                          {"class"},
                          {"dist_m", FieldType::real},
                          {"direction"},
                          {"access"},
                          {"reachable", FieldType::integer},
                          {"speed_kmh", FieldType::real},
                          {"back_kmh", FieldType::real},
                          {"structure"},
                          {"zone"}}};
    for (const char* name :
         {"slope_pct", "steep_pct", "climb_m", "descent_m", "start_z", "end_z"}) {
        layer.fields.push_back({name, FieldType::real});
    }
    for (int segment = 0; segment < std::ssize(graph.network().segments); ++segment) {
        const bool forward = graph.is_open(network::directed(segment, false));
        const bool backward = graph.is_open(network::directed(segment, true));
        if (!forward && !backward && !closed_too) continue;
        layer.features.push_back(
            street_feature(graph, network::directed(segment, backward && !forward)));
    }
    layer.style = colours == StreetColours::slope  ? slope_style()
                  : colours == StreetColours::zone ? zone_style(graph.network().zones)
                                                   : class_style();
    return layer;
}

}  // namespace rahyab::app
