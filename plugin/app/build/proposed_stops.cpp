#include "plugin/app/build/proposed_stops.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "routing/network/store/shape.hpp"

namespace rahyab::app {
namespace {

using network::LonLat;
using network::RoadClass;
using Cell = std::pair<int, int>;

/// A stop keeps clear of junctions by at least half of this.
constexpr double shortest_street_metres = 24;
constexpr double place_spacing_metres = 50;
constexpr std::size_t enough_stops = 1000;

Cell cell_of(model::Point point, double metres) {
    return {static_cast<int>(std::floor(point.x / metres)),
            static_cast<int>(std::floor(point.y / metres))};
}

template <typename Visit>
void for_each_cell_around(Cell middle, int reach, Visit visit) {
    for (int column = middle.first - reach; column <= middle.first + reach; ++column) {
        for (int row = middle.second - reach; row <= middle.second + reach; ++row)
            visit(Cell{column, row});
    }
}

/// Lower for a street that suits a bus stop better; nothing for one that does not.
std::optional<int> rank_of(const network::Way& way) {
    if (way.no_stopping || way.roundabout || way.link) return std::nullopt;
    switch (way.road_class) {
        case RoadClass::primary:
        case RoadClass::secondary:
        case RoadClass::tertiary:
            return 0;
        case RoadClass::unclassified:
        case RoadClass::residential:
            return 1;
        case RoadClass::living_street:
            return 2;
        default:
            return std::nullopt;
    }
}

/// The best first.
std::vector<LonLat> possible_places(const travel::StreetRoads& roads, int bus_kinds,
                                    std::span<const network::Home> homes, double longest_walk) {
    constexpr int cells_per_walk = 3;
    const double cell_metres = longest_walk / cells_per_walk;
    std::set<Cell> near_homes;
    for (const network::Home& home : homes) {
        for_each_cell_around(cell_of(roads.point(home.at), cell_metres), cells_per_walk,
                             [&](Cell cell) { near_homes.insert(cell); });
    }
    std::vector<const network::Graph*> graphs;
    graphs.reserve(bus_kinds);
    for (int kind = 0; kind < bus_kinds; ++kind) graphs.push_back(&roads.graph(kind));
    const auto is_usable = [&](network::Directed street) {
        const auto is_public = [&](const network::Graph* graph) {
            return graph->access(street) == network::Access::open;
        };
        return std::ranges::all_of(graphs, is_public) &&
               !network::shared_arcs(graphs, street).empty();
    };

    const network::Network& network = roads.network();
    std::map<int, std::vector<LonLat>> by_rank;
    for (int segment = 0; segment < std::ssize(network.segments); ++segment) {
        const network::Directed street = network::directed(segment, false);
        const double metres = network.segments[segment].metres;
        const std::optional<int> rank = rank_of(network.way(street));
        if (!rank || metres < shortest_street_metres) continue;
        if (!is_usable(street) && !is_usable(network::reversed(street))) continue;
        const int samples = static_cast<int>(std::ceil(metres / place_spacing_metres));
        for (int sample = 0; sample < samples; ++sample) {
            const LonLat at = network::point_at(network, street, metres * (sample + 0.5) / samples);
            if (near_homes.contains(cell_of(roads.point(at), cell_metres)))
                by_rank[*rank].push_back(at);
        }
    }
    std::vector<LonLat> places;
    for (const auto& [rank, some] : by_rank) places.insert(places.end(), some.begin(), some.end());
    return places;
}

std::vector<LonLat> thinned(const travel::StreetRoads& roads, const std::vector<LonLat>& places,
                            double spacing) {
    std::vector<LonLat> kept;
    std::multimap<Cell, LonLat> taken;
    for (const LonLat place : places) {
        const Cell cell = cell_of(roads.point(place), spacing);
        bool is_crowded = false;
        for_each_cell_around(cell, 1, [&](Cell near) {
            for (auto [other, end] = taken.equal_range(near); other != end; ++other) {
                is_crowded = is_crowded || network::metres_between(place, other->second) < spacing;
            }
        });
        if (is_crowded) continue;
        taken.emplace(cell, place);
        kept.push_back(place);
    }
    return kept;
}

/// Each home that reaches no stop gets the place that is the shortest walk away, if any is in
/// reach.
void add_stops_for_the_unreached(const std::shared_ptr<const network::Network>& network,
                                 const travel::StreetRoads& roads,
                                 std::span<const network::Home> homes, std::vector<LonLat> places,
                                 int threads, std::vector<LonLat>& stops) {
    const auto in_reach = network::Walks(network, stops).from(homes, threads);
    std::vector<network::Home> unreached;
    for (std::size_t home = 0; home < homes.size(); ++home) {
        if (!in_reach[home].empty()) continue;
        unreached.push_back(homes[home]);
        if (const auto snap = roads.snap(homes[home].at)) places.push_back(snap->place.at);
    }
    if (unreached.empty()) return;
    std::set<int> nearest;
    for (const auto& walks : network::Walks(network, places).from(unreached, threads)) {
        if (!walks.empty()) nearest.insert(walks.front().stop);
    }
    for (const int place : nearest) stops.push_back(places[place]);
}

}  // namespace

std::vector<LonLat> propose_stops(const std::shared_ptr<const network::Network>& network,
                                  const travel::StreetRoads& roads, int bus_kinds,
                                  std::span<const network::Home> homes,
                                  std::optional<double> spacing_metres, int threads) {
    double longest_walk = 3 * place_spacing_metres;
    for (const network::Home& home : homes)
        longest_walk = std::max(longest_walk, home.longest_walk_m);
    const std::vector<LonLat> places = possible_places(roads, bus_kinds, homes, longest_walk);
    double spacing = spacing_metres.value_or(longest_walk / 3);
    std::vector<LonLat> stops = thinned(roads, places, spacing);
    while (!spacing_metres && stops.size() > enough_stops) {
        spacing *= 1.2;
        stops = thinned(roads, places, spacing);
    }

    add_stops_for_the_unreached(network, roads, homes, places, threads, stops);
    return stops;
}

}  // namespace rahyab::app
