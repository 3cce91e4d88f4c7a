// Small synthetic street networks for tests.
#pragma once

#include <cmath>
#include <map>
#include <memory>
#include <vector>

#include "routing/base/random.hpp"
#include "routing/network/graph/graph.hpp"
#include "routing/network/store/heights.hpp"

namespace rahyab::test {

using namespace network;

/// Metres east and north of a point on the equator, where both scales are simple.
inline LonLat at(double x, double y) {
    return {30 + x / 111'319.491, y / 110'574.276};
}

inline double east_of(LonLat point) {
    return (point.lon - 30) * 111'319.491;
}

inline double north_of(LonLat point) {
    return point.lat * 110'574.276;
}

inline Way one_way(Way way = {}) {
    way.access[1] = {Access::closed, Access::closed, Access::closed, Access::open};
    return way;
}

inline Way with_access(Access access, Way way = {}) {
    way.access[0] = way.access[1] = {access, access, access, access};
    return way;
}

/// Holds every day between two whole hours.
inline Rule timed_rule(int from_hour, int to_hour, Clause clause = {Access::closed},
                       Subject subject = Subject::access, Directions directions = both_directions) {
    for (int day = 0; day < kinds_of_day; ++day) {
        clause.when.hours.push_back({static_cast<std::uint16_t>(day * day_minutes + 60 * from_hour),
                                     static_cast<std::uint16_t>(day * day_minutes + 60 * to_hour)});
    }
    clause.source = "timed";
    return {subject, motor_profiles, directions, {clause}};
}

/// Straight streets that meet where their ends do.
class City {
public:
    Network network;

    Directed street(LonLat from, LonLat to, const Way& way = {}, int zone = no_zone) {
        const Segment segment{.way = static_cast<int>(network.ways.size()),
                              .from = junction(from),
                              .to = junction(to),
                              .zone = zone};
        network.ways.push_back(way);
        add_segment(network, segment, std::array{to_coordinate(from), to_coordinate(to)});
        return directed(segment.way, false);
    }

    int junction(LonLat point) {
        const auto [found, is_new] =
            junctions_.emplace(std::pair(point.lon, point.lat), junctions_.size());
        if (is_new) network.junctions.emplace_back();
        return found->second;
    }

    void block(LonLat point, Access access) {
        network.junctions[junction(point)].barrier = static_cast<int>(network.barriers.size());
        network.barriers.push_back({{access, access, access, Access::open}});
    }

    /// `ground_at(x, y)` gives a HeightSample.
    HeightGaps shape_land(auto ground_at) {
        std::vector<HeightSample> ground;
        for (const LonLat point : height_points(network)) {
            ground.push_back(ground_at(east_of(point), north_of(point)));
        }
        return set_heights(network, ground);
    }

    std::shared_ptr<const Network> shared() const { return std::make_shared<Network>(network); }

private:
    std::map<std::pair<double, double>, int> junctions_;
};

inline std::vector<Directed> streets_after(const Network& network, Directed street) {
    std::vector<Directed> streets;
    for (Directed next = 0; next < 2 * std::ssize(network.segments); ++next) {
        if (network.tail(next) == network.head(street)) streets.push_back(next);
    }
    return streets;
}

inline Way random_way(Random& random) {
    Way way{.road_class = static_cast<RoadClass>(random.between(2, 7))};
    if (random.chance(0.05)) way = with_access(Access::private_road, way);
    if (random.chance(0.05)) way.limits.tonnes = 7.5;
    return random.chance(0.25) ? one_way(way) : way;
}

/// Overlapping restrictions of both kinds, over nodes and over up to three ways.
inline void add_random_restrictions(Network& network, Random& random, int count) {
    for (int made = 0; made < count; ++made) {
        Restriction restriction{
            .only = random.chance(0.15),
            .profiles = static_cast<Profiles>(random.between(1, motor_profiles))};
        Directed street = random.below(2 * network.segments.size());
        for (int length = random.between(1, 4); length > 0; --length) {
            restriction.approach.push_back(street);
            const std::vector<Directed> next = streets_after(network, street);
            street = next[random.below(next.size())];
        }
        restriction.exits = {street};
        network.restrictions.push_back(restriction);
    }
}

/// A hilly grid of about 100 m blocks with gaps, every kind of rule, and zone 0 in the middle.
inline City random_city(std::uint64_t seed, int side = 10) {
    Random random(seed);
    City city;
    city.network.zones = {"centre"};
    const auto corner = [](int x, int y) {
        return at(100 * x + 15 * std::sin(7 * y + x), 100 * y + 15 * std::sin(5 * x + y));
    };
    for (int x = 0; x < side; ++x) {
        for (int y = 0; y < side; ++y) {
            const int zone = std::hypot(x - side / 2, y - side / 2) < side / 4.0 ? 0 : no_zone;
            for (const LonLat end : {corner(x + 1, y), corner(x, y + 1)}) {
                if (random.chance(0.9)) city.street(corner(x, y), end, random_way(random), zone);
            }
            if (random.chance(0.04)) {
                city.block(corner(x, y),
                           random.chance(0.5) ? Access::closed : Access::private_road);
            }
        }
    }
    add_random_restrictions(city.network, random, side * side / 2);
    city.shape_land([](double x, double y) {
        return HeightSample{static_cast<float>(12 * std::sin(x / 170) * std::cos(y / 230))};
    });
    return city;
}

/// Gives some streets, gates and restrictions hours between 06:00 and 12:00.
inline void add_random_hours(Network& network, Random& random) {
    const auto some_hours = [&](const Clause& clause, Subject subject,
                                int directions = both_directions) {
        const int from = random.between(6, 9);
        return timed_rule(from, from + random.between(1, 3), clause, subject,
                          static_cast<Directions>(directions));
    };
    for (Way& way : network.ways) {
        if (random.chance(0.05)) way.rules.push_back(some_hours({Access::closed}, Subject::access));
        if (random.chance(0.05))
            way.rules.push_back(some_hours({Access::destination}, Subject::access));
        if (random.chance(0.05)) way.rules.push_back(some_hours({.limit = 5}, Subject::weight));
        if (random.chance(0.05)) way.rules.push_back(some_hours({.limit = 10}, Subject::speed));
        if (random.chance(0.08)) {
            way.rules.push_back(
                some_hours({Access::closed}, Subject::one_way, random.between(1, 2)));
        }
    }
    for (Barrier& barrier : network.barriers) {
        if (random.chance(0.5))
            barrier = {.rules = {some_hours({Access::closed}, Subject::access)}};
    }
    for (Restriction& restriction : network.restrictions) {
        if (random.chance(0.5)) restriction.rules = {some_hours({Access::closed}, Subject::access)};
    }
}

inline Position random_position(const Graph& graph, Random& random) {
    Arc arc = random.below(graph.arc_count());
    while (!graph.is_open(arc)) arc = random.below(graph.arc_count());
    const double share = random.chance(0.2) ? random.below(2) : random.uniform();
    return {arc, share * graph.metres(arc)};
}

}  // namespace rahyab::test
