#include "plugin/app/queries/overview.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "geodata/base/words.hpp"
#include "geodata/output/styles.hpp"
#include "routing/base/parallel.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::queries {
namespace {

using network::Directed;
using network::Graph;
using network::Network;
using output::Unit;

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
    return tr("{:<14}{:.1f} km, {:.1f} km one-way, {:.1f} km cut off from the rest\n",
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
    const auto timed_ways =
        std::ranges::count_if(network.ways, network::has_hours, &network::Way::rules);
    return tr(
        "Turn rules    {} restrictions, {} of them over ways; {} barriers\n"
        "By the hour   {} ways\n",
        all.size(), over_ways.size(), network.barriers.size(), timed_ways);
}

std::string describe_overlays(const Network& network) {
    std::string text = tr("Elevation     none\n");
    if (!network.heights.empty()) {
        const auto [lowest, highest] = std::ranges::minmax(network.heights);
        text = tr("Elevation     {:.0f} to {:.0f} m; {} segments have none\n", lowest, highest,
                  std::ranges::count(network.segments, 0, &network::Segment::height_count));
    }
    text += tr("Zones         {}\n", network.zones.empty() ? tr("none") : list_all(network.zones));
    const auto changed = std::ranges::count_if(network.segments, [](const network::Segment& one) {
        return one.closed_to != 0 || !one.overrides.empty() || std::ranges::max(one.set_kmh) > 0;
    });
    return changed == 0 ? text : text + tr("Overrides     {} segments\n", changed);
}

/// A network file holds these in English, whatever the language of its import.
std::string omission_text(std::string_view what) {
    constexpr std::string_view joint = ", such as ";
    const std::size_t example = what.find(joint);
    if (example == std::string_view::npos) return tr(what);
    return tr("{}, such as {}", tr(what.substr(0, example)), what.substr(example + joint.size()));
}

/// A segment in the direction in which it is drawn.
struct DrawnStreet {
    Directed street = 0;
    const network::Segment& segment;
    const network::Way& way;
    network::Relief hills;
};

/// The tags and overrides by which its rules for the profile change with the hour.
std::string timed_rules(const DrawnStreet& one, network::Profile profile) {
    std::set<std::string> sources;
    for (const network::Rules* rules : {&one.way.rules, &one.segment.overrides}) {
        for (const network::Rule& rule : *rules) {
            if ((rule.profiles & bit(profile)) == 0) continue;
            for (const network::Clause& clause : rule.clauses) {
                if (!clause.when.hours.empty()) sources.insert(clause.source);
            }
        }
    }
    return fmt::format("{}", fmt::join(sources, " | "));
}

output::Attributes<DrawnStreet> street_attributes(const Graph& graph) {
    const Network& network = graph.network();
    const auto text_or_null = [](const std::string& text) {
        return text.empty() ? output::Value() : text;
    };
    const auto kmh = [&](Directed along) {
        return graph.is_open(along) ? output::rounded(graph.ruling(along).free_kmh, 10)
                                    : output::no_value;
    };
    const auto direction = [&](const DrawnStreet& one) {
        if (!graph.is_open(one.street)) return "none";
        return graph.is_open(network::reversed(one.street)) ? "both" : "forward";
    };
    const auto with_heights = [](auto measure) {
        return [measure](const DrawnStreet& one) {
            return one.segment.height_count == 0 ? output::no_value
                                                 : output::rounded(measure(one), 100);
        };
    };
    const auto slope = [](const DrawnStreet& one) {
        const double metres = one.segment.metres;
        return metres > 0 ? 100 * (one.hills.climb - one.hills.descent) / metres : 0;
    };
    return {
        {"way_id", Unit::whole, [](auto& one) { return one.way.osm_id; }},
        {"name", Unit::text, [=](auto& one) { return text_or_null(one.way.name); }},
        {"class", Unit::text, [](auto& one) { return std::string(name_of(one.way.road_class)); }},
        {"dist_m", Unit::metres, [](auto& one) { return one.segment.metres; }},
        {"direction", Unit::text, direction},
        {"access", Unit::text,
         [&](auto& one) {
             return access_names.at(static_cast<std::size_t>(graph.access(one.street)));
         }},
        {"reachable", Unit::flag, [&](auto& one) { return is_reachable(graph, one.street); }},
        {"speed_kmh", Unit::real, [=](auto& one) { return kmh(one.street); }},
        {"back_kmh", Unit::real, [=](auto& one) { return kmh(network::reversed(one.street)); }},
        {"structure", Unit::text,
         [=](auto& one) {
             return text_or_null(one.way.tunnel ? "tunnel" : (one.way.bridge ? "bridge" : ""));
         }},
        {"zone", Unit::text,
         [&](auto& one) {
             return one.segment.zone == network::no_zone ? output::Value()
                                                         : network.zones[one.segment.zone];
         }},
        {"slope_pct", Unit::real, with_heights(slope)},
        {"steep_pct", Unit::real, with_heights([](auto& one) { return 100 * one.hills.steepest; })},
        {"climb_m", Unit::real, with_heights([](auto& one) { return one.hills.climb; })},
        {"descent_m", Unit::real, with_heights([](auto& one) { return one.hills.descent; })},
        {"start_z", Unit::real,
         with_heights([&](auto& one) { return *height_at(network, one.street, 0); })},
        {"end_z", Unit::real, with_heights([&](auto& one) {
             return *height_at(network, one.street, one.segment.metres);
         })},
        {"name_fa", Unit::text, [=](auto& one) { return text_or_null(one.way.name_fa); }},
        {"name_en", Unit::text, [=](auto& one) { return text_or_null(one.way.name_en); }},
        {"timed", Unit::text, [=, &graph](auto& one) {
             return text_or_null(timed_rules(one, graph.vehicle().profile));
         }}};
}

constexpr const char* neutral_grey = "#9aa0a6";

/// In the user's language where the map has it.
std::string street_names() {
    const char* name = language_code() == "fa" ? R"(coalesce("name_fa", "name"))" : R"("name")";
    return output::qml::line_labels(name, "#5f6368", 10'000);
}

std::string slope_style() {
    return output::line_style(
        R"(CASE WHEN "slope_pct" IS NULL THEN 'none' WHEN abs("slope_pct") < 2 THEN '0' )"
        R"(WHEN abs("slope_pct") < 4 THEN '2' WHEN abs("slope_pct") < 6 THEN '4' )"
        R"(WHEN abs("slope_pct") < 10 THEN '6' ELSE '10' END)",
        {{"0", tr("under 2%"), "#4d9c6b"},
         {"2", tr("2 to 4%"), "#c9c22e"},
         {"4", tr("4 to 6%"), "#f39c2c"},
         {"6", tr("6 to 10%"), "#e0442b"},
         {"10", tr("10% or more"), "#7a0c3a"},
         {"none", tr("no elevation"), neutral_grey}},
        0.4, output::Stroke::solid, street_names());
}

std::string zone_style(const std::vector<std::string>& zones) {
    std::vector<output::Category> categories = output::series_categories(zones);
    categories.push_back({"", tr("no zone"), neutral_grey});
    return output::line_style("zone", categories, 0.4, output::Stroke::solid, street_names());
}

std::string class_style() {
    return output::line_style("class",
                              {{"motorway", tr("motorway"), "#c0392b"},
                               {"trunk", tr("trunk"), "#e0642b"},
                               {"primary", tr("primary"), "#f39c2c"},
                               {"secondary", tr("secondary"), "#b8a51a"},
                               {"tertiary", tr("tertiary"), "#4d9c6b"},
                               {"residential", tr("residential"), "#4a6f9c"},
                               {"", tr("other"), "#9a9a9a"}},
                              0.4, output::Stroke::solid, street_names());
}

}  // namespace

std::string describe_network(const std::shared_ptr<const Network>& network) {
    double metres = 0;
    for (const network::Segment& segment : network->segments) metres += segment.metres;
    const BoundingBox box = box_around(bounds(*network));
    std::string text =
        tr("Extent        {} (west, south, east, north)\n",
           fmt::format("{:.4f},{:.4f},{:.4f},{:.4f}", box.west, box.south, box.east, box.north));
    text += tr("Streets       {:.1f} km in {} ways and {} segments; {}\n", metres / 1000,
               network->ways.size(), network->segments.size(),
               network->driving_side == network::DrivingSide::left ? tr("traffic keeps left")
                                                                   : tr("traffic keeps right"));
    std::array<std::string, network::profile_names.size()> profiles;
    parallel_for(profiles.size(), 0, [&](std::size_t profile, int) {
        const Graph graph(network, usual_vehicle(static_cast<network::Profile>(profile)));
        profiles[profile] = describe_profile(graph);
    });
    for (const std::string& line : profiles) text += line;
    text += describe_restrictions(*network) + describe_overlays(*network);
    for (const network::Omission& omission : network->omissions) {
        text += tr("Left out      {} {}\n", omission.count, omission_text(omission.what));
    }
    return text;
}

output::Layer streets_layer(const Graph& graph, bool closed_too, StreetColours colours) {
    const Network& network = graph.network();
    const output::Attributes<DrawnStreet> attributes = street_attributes(graph);
    output::Layer layer{"streets", Shape::line, output::fields_of(attributes)};
    for (int segment = 0; segment < std::ssize(graph.network().segments); ++segment) {
        const bool forward = graph.is_open(network::directed(segment, false));
        const bool backward = graph.is_open(network::directed(segment, true));
        if (!forward && !backward && !closed_too) continue;
        const Directed street = network::directed(segment, backward && !forward);
        const DrawnStreet one{street, network.segment(street), network.way(street),
                              relief(network, street, 0, network.segment(street).metres)};
        layer.features.push_back({{.lines = {line_of(network, street)}},
                                  output::values_of(attributes, one),
                                  one.way.name});
    }
    layer.style = colours == StreetColours::slope  ? slope_style()
                  : colours == StreetColours::zone ? zone_style(graph.network().zones)
                                                   : class_style();
    return layer;
}

}  // namespace rahyab::queries
