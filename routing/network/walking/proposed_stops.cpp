#include "routing/network/walking/proposed_stops.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

using Cell = std::pair<int, int>;

/// A stop keeps clear of junctions by at least half of this.
constexpr double shortest_street_metres = 24;
constexpr double walk_sample_metres = 50;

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

/// A place on a centre line.
struct StopPlace {
    LonLat at;
    int segment = 0;
    double offset = 0;
    bool suits_all = true;  ///< Of the buses.
};

bool may_stop_along(const Graph* bus, Directed street) {
    return bus->access(street) == Access::open && !shared_arcs({&bus, 1}, street).empty();
}

/// The best first.
std::vector<StopPlace> possible_places(const Network& network, Graphs buses,
                                       std::span<const Home> homes, double longest_walk) {
    constexpr int cells_per_walk = 3;
    const Grid grid(network, longest_walk / cells_per_walk);
    std::set<Cell> near_homes;
    for (const Home& home : homes) {
        for_each_cell_around(grid.cell_of(home.at), cells_per_walk,
                             [&](Cell cell) { near_homes.insert(cell); });
    }
    std::map<std::pair<bool, int>, std::vector<StopPlace>> by_rank;
    for (int segment = 0; segment < std::ssize(network.segments); ++segment) {
        const Directed street = directed(segment, false);
        const double metres = network.segments[segment].metres;
        const std::optional<int> rank = rank_of(network.way(street));
        if (!rank || metres < shortest_street_metres) continue;
        const auto users = std::ranges::count_if(buses, [&](const Graph* bus) {
            return may_stop_along(bus, street) || may_stop_along(bus, reversed(street));
        });
        const bool suits_all = users == std::ssize(buses);
        const int samples =
            users == 0 ? 0 : static_cast<int>(std::ceil(metres / walk_sample_metres));
        for (int sample = 0; sample < samples; ++sample) {
            const double offset = metres * (sample + 0.5) / samples;
            const LonLat at = point_at(network, street, offset);
            if (near_homes.contains(grid.cell_of(at)))
                by_rank[{!suits_all, *rank}].push_back({at, segment, offset, suits_all});
        }
    }
    std::vector<StopPlace> places;
    for (const auto& [rank, some] : by_rank) places.insert(places.end(), some.begin(), some.end());
    return places;
}

std::vector<StopPlace> thinned(const Network& network, const std::vector<StopPlace>& places,
                               double spacing) {
    const Grid grid(network, spacing);
    std::vector<StopPlace> kept;
    std::multimap<Cell, LonLat> taken;
    for (const StopPlace& place : places) {
        const Cell cell = grid.cell_of(place.at);
        bool is_crowded = false;
        for_each_cell_around(cell, 1, [&](Cell near) {
            for (auto [other, end] = taken.equal_range(near); other != end; ++other) {
                is_crowded = is_crowded || metres_between(place.at, other->second) < spacing;
            }
        });
        if (is_crowded) continue;
        taken.emplace(cell, place.at);
        kept.push_back(place);
    }
    return kept;
}

class StopProposer {
public:
    StopProposer(const Footways& footways, Graphs buses, Crossing crossing, int threads)
        : footways_(footways), buses_(buses), crossing_(crossing), threads_(threads) {}

    /// Adds `chosen`. Each home that reaches none of them gets the shortest walk among `others`,
    /// and is done with if there is one.
    void add(const std::vector<StopPlace>& chosen, const std::vector<StopPlace>& others,
             std::vector<Home>& homes) {
        const std::vector<ProposedStop> sure = stops_at(chosen);
        stops.insert(stops.end(), sure.begin(), sure.end());
        settle(sure, homes);
        std::vector<StopPlace> near;
        std::ranges::copy_if(others, std::back_inserter(near), [&](const StopPlace& place) {
            return std::ranges::any_of(homes, [&](const Home& home) {
                constexpr double least_metres_a_degree = 110'000;
                return std::abs(home.at.lat - place.at.lat) * least_metres_a_degree <=
                           home.longest_walk_m &&
                       metres_between(home.at, place.at) <= home.longest_walk_m;
            });
        });
        const std::vector<ProposedStop> spare = stops_at(near);
        for (const int nearest : settle(spare, homes)) stops.push_back(spare[nearest]);
    }

    std::vector<ProposedStop> stops;

private:
    std::vector<ProposedStop> stops_at(const std::vector<StopPlace>& places) const {
        const Network& network = footways_.network();
        std::vector<ProposedStop> found;
        for (const StopPlace& place : places) {
            if (crossing_ != Crossing::none ||
                !is_main_road(network.way(directed(place.segment, false)))) {
                found.push_back({place.at});
                continue;
            }
            for (const bool backward : {false, true}) {
                const Directed street = directed(place.segment, backward);
                const auto may_stop = [&](const Graph* bus) { return may_stop_along(bus, street); };
                if (std::ranges::none_of(buses_, may_stop)) continue;
                const double offset =
                    backward ? network.segment(street).metres - place.offset : place.offset;
                found.push_back({kerb_at(network, street, offset), true});
            }
        }
        return found;
    }

    /// Takes away the homes that reach one of `some`, and returns the nearest stop of each.
    std::set<int> settle(const std::vector<ProposedStop>& some, std::vector<Home>& homes) const {
        if (some.empty() || homes.empty()) return {};
        std::vector<WalkGoal> goals;
        goals.reserve(some.size());
        for (const ProposedStop& stop : some) goals.push_back({stop.at});
        const auto walks = Walks(footways_, goals, crossing_).from(homes, threads_);
        std::set<int> nearest;
        std::vector<Home> unreached;
        for (std::size_t home = 0; home < homes.size(); ++home) {
            if (walks[home].empty()) {
                unreached.push_back(homes[home]);
            } else {
                nearest.insert(walks[home].front().stop);
            }
        }
        homes = std::move(unreached);
        return nearest;
    }

    const Footways& footways_;
    Graphs buses_;
    Crossing crossing_;
    int threads_;
};

/// Those that suit all buses, or those that do not.
std::vector<StopPlace> only(std::vector<StopPlace> places, bool suit_all) {
    std::erase_if(places, [&](const StopPlace& place) { return place.suits_all != suit_all; });
    return places;
}

std::vector<StopPlace> at_doors(const SegmentIndex& index, Graphs buses,
                                std::span<const Home> homes) {
    std::vector<StopPlace> doors;
    for (const Home& home : homes) {
        for (const Graph* bus : buses) {
            if (const auto door = snap(index, {&bus, 1}, home.at))
                doors.push_back({door->place.at, door->place.segment, door->place.offset});
        }
    }
    return doors;
}

}  // namespace

LonLat kerb_at(const Network& network, Directed street, double offset) {
    constexpr double kerb_metres = 3;
    const LonLat at = point_at(network, street, offset);
    const double along = project(network, segment_of(street), at).bearing;
    const bool on_right = (network.driving_side == DrivingSide::right) != is_backward(street);
    const double radians = (along + (on_right ? 90 : -90)) * std::numbers::pi / 180;
    const Scale scale = scale_at(at.lat);
    return {at.lon + kerb_metres * std::sin(radians) / scale.east,
            at.lat + kerb_metres * std::cos(radians) / scale.north};
}

std::vector<ProposedStop> propose_stops(const Footways& footways, Graphs buses,
                                        std::span<const Home> homes, StopSpacing spacing,
                                        Crossing crossing, int threads) {
    const Network& network = footways.network();
    double longest_walk = 3 * walk_sample_metres;
    for (const Home& home : homes) longest_walk = std::max(longest_walk, home.longest_walk_m);
    const std::vector<StopPlace> places = possible_places(network, buses, homes, longest_walk);
    double apart = spacing.metres.value_or(longest_walk / 3);
    std::vector<StopPlace> spread = thinned(network, places, apart);
    while (!spacing.metres && spread.size() > spacing.enough) {
        apart *= 1.2;
        spread = thinned(network, places, apart);
    }

    // So that few depend on the small buses, a home first gets a stop that suits all.
    StopProposer proposer(footways, buses, crossing, threads);
    std::vector<Home> unreached(homes.begin(), homes.end());
    std::vector<StopPlace> wide = only(places, true);
    proposer.add(only(spread, true), {}, unreached);
    for (const Home& home : unreached) {
        if (const auto door = snap(footways.index(), buses, home.at))
            wide.push_back({door->place.at, door->place.segment, door->place.offset});
    }
    proposer.add({}, wide, unreached);
    proposer.add(only(spread, false), only(places, false), unreached);
    proposer.add({}, at_doors(footways.index(), buses, unreached), unreached);
    return proposer.stops;
}

}  // namespace rahyab::network
