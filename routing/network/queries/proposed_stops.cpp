#include "routing/network/queries/proposed_stops.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

using Cell = std::pair<int, int>;

/// A stop keeps clear of junctions by at least half of this.
constexpr double shortest_street_metres = 24;
constexpr double walk_sample_metres = 50;
constexpr std::size_t enough_stops = 1000;

/// Square cells on a plane that touches the middle of the network.
class Grid {
public:
    Grid(const Network& network, double cell_metres)
        : middle_(box_around(bounds(network)).middle()), cell_metres_(cell_metres) {}

    Cell cell_of(LonLat at) const {
        return {static_cast<int>(std::floor((at.lon - middle_.lon) * scale_.east / cell_metres_)),
                static_cast<int>(std::floor((at.lat - middle_.lat) * scale_.north / cell_metres_))};
    }

private:
    LonLat middle_;
    double cell_metres_;
    Scale scale_ = scale_at(middle_.lat);
};

template <typename Visit>
void for_each_cell_around(Cell middle, int reach, Visit visit) {
    for (int column = middle.first - reach; column <= middle.first + reach; ++column) {
        for (int row = middle.second - reach; row <= middle.second + reach; ++row)
            visit(Cell{column, row});
    }
}

/// Lower for a street that suits a bus stop better; nothing for one that does not.
std::optional<int> rank_of(const Way& way) {
    if (way.no_stopping || way.expressway || way.roundabout || way.link) return std::nullopt;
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
std::vector<LonLat> possible_places(const Network& network, Graphs buses,
                                    std::span<const Home> homes, double longest_walk) {
    constexpr int cells_per_walk = 3;
    const Grid grid(network, longest_walk / cells_per_walk);
    std::set<Cell> near_homes;
    for (const Home& home : homes) {
        for_each_cell_around(grid.cell_of(home.at), cells_per_walk,
                             [&](Cell cell) { near_homes.insert(cell); });
    }
    const auto is_usable = [&](Directed street) {
        const auto is_public = [&](const Graph* graph) {
            return graph->access(street) == Access::open;
        };
        return std::ranges::all_of(buses, is_public) && !shared_arcs(buses, street).empty();
    };

    std::map<int, std::vector<LonLat>> by_rank;
    for (int segment = 0; segment < std::ssize(network.segments); ++segment) {
        const Directed street = directed(segment, false);
        const double metres = network.segments[segment].metres;
        const std::optional<int> rank = rank_of(network.way(street));
        if (!rank || metres < shortest_street_metres) continue;
        if (!is_usable(street) && !is_usable(reversed(street))) continue;
        const int samples = static_cast<int>(std::ceil(metres / walk_sample_metres));
        for (int sample = 0; sample < samples; ++sample) {
            const LonLat at = point_at(network, street, metres * (sample + 0.5) / samples);
            if (near_homes.contains(grid.cell_of(at))) by_rank[*rank].push_back(at);
        }
    }
    std::vector<LonLat> places;
    for (const auto& [rank, some] : by_rank) places.insert(places.end(), some.begin(), some.end());
    return places;
}

std::vector<LonLat> thinned(const Network& network, const std::vector<LonLat>& places,
                            double spacing) {
    const Grid grid(network, spacing);
    std::vector<LonLat> kept;
    std::multimap<Cell, LonLat> taken;
    for (const LonLat place : places) {
        const Cell cell = grid.cell_of(place);
        bool is_crowded = false;
        for_each_cell_around(cell, 1, [&](Cell near) {
            for (auto [other, end] = taken.equal_range(near); other != end; ++other) {
                is_crowded = is_crowded || metres_between(place, other->second) < spacing;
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
void add_stops_for_the_unreached(const std::shared_ptr<const Network>& network,
                                 const SegmentIndex& index, Graphs buses,
                                 std::span<const Home> homes, std::vector<LonLat> places,
                                 int threads, std::vector<LonLat>& stops) {
    const auto in_reach = Walks(network, stops).from(homes, threads);
    std::vector<Home> unreached;
    for (std::size_t home = 0; home < homes.size(); ++home) {
        if (!in_reach[home].empty()) continue;
        unreached.push_back(homes[home]);
        if (const auto door = snap(index, buses, homes[home].at)) places.push_back(door->place.at);
    }
    if (unreached.empty()) return;
    std::set<int> nearest;
    for (const auto& walks : Walks(network, places).from(unreached, threads)) {
        if (!walks.empty()) nearest.insert(walks.front().stop);
    }
    for (const int place : nearest) stops.push_back(places[place]);
}

}  // namespace

std::vector<LonLat> propose_stops(const std::shared_ptr<const Network>& network,
                                  const SegmentIndex& index, Graphs buses,
                                  std::span<const Home> homes, std::optional<double> spacing_metres,
                                  int threads) {
    double longest_walk = 3 * walk_sample_metres;
    for (const Home& home : homes) longest_walk = std::max(longest_walk, home.longest_walk_m);
    const std::vector<LonLat> places = possible_places(*network, buses, homes, longest_walk);
    double spacing = spacing_metres.value_or(longest_walk / 3);
    std::vector<LonLat> stops = thinned(*network, places, spacing);
    while (!spacing_metres && stops.size() > enough_stops) {
        spacing *= 1.2;
        stops = thinned(*network, places, spacing);
    }

    add_stops_for_the_unreached(network, index, buses, homes, places, threads, stops);
    return stops;
}

}  // namespace rahyab::network
