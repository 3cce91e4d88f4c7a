// Children's walks and the stops that are proposed for them.
#include "routing/network/walking/proposed_stops.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/city.hpp"

using namespace rahyab;
using namespace rahyab::test;

namespace {

struct Town {
    explicit Town(const City& city) : network(city.shared()) {}

    std::shared_ptr<const Network> network;
    Footways footways{network, std::make_shared<SegmentIndex>(network)};
    Graph bus{network, usual_vehicle(Profile::bus)};

    double metres(LonLat from, LonLat to, Crossing crossing) const {
        return metres_on_foot(footways, to, std::array{Home{from}}, crossing).front();
    }

    std::vector<WalkGoal> proposed(const std::vector<Home>& homes, double spacing,
                                   Crossing crossing) const {
        std::vector<WalkGoal> stops;
        for (const ProposedStop& stop :
             propose_stops(footways, std::array{&bus}, homes, {spacing}, crossing, 1))
            stops.push_back({stop.at});
        return stops;
    }
};

/// Two-way streets 100 m apart, of which one row and one column are `wall`.
City grid_with(int side, const Way& wall = {}, int wall_row = -1, int wall_column = -1) {
    City city;
    for (int line = 0; line <= side; ++line) {
        for (int step = 0; step < side; ++step) {
            // Every other way runs backwards, which must not change its sides.
            const double from = 100.0 * (step + step % 2);
            const double to = 100.0 * (step + 1 - step % 2);
            city.street(at(from, 100 * line), at(to, 100 * line), line == wall_row ? wall : Way{});
            city.street(at(100 * line, from), at(100 * line, to),
                        line == wall_column ? wall : Way{});
        }
    }
    return city;
}

}  // namespace

TEST_CASE("a walk follows the streets, against one-way traffic too, within its limit") {
    City city;
    city.street(at(500, 0), at(0, 0), one_way());
    city.street(at(500, 0), at(500, 500));
    const Town town(city);
    const Walks walks(town.footways,
                      std::array<WalkGoal, 3>{{{at(510, 200)}, {at(300, 0)}, {at(500, 480)}}},
                      Crossing::none);
    const std::array homes{Home{at(100, 20), 750}};
    const std::vector<Walk> found = walks.from(homes, 1).at(0);
    REQUIRE(found.size() == 2);
    CHECK(found[0].stop == 1);
    CHECK(found[1].metres == Approx(20 + 400 + 200 + 10).margin(0.1));
    CHECK(walks.lines(homes, std::array{0}, 1).at(0).size() == 5);
}

TEST_CASE("two barred roads cut a town into quarters, and within one the walk is as long as ever") {
    const bool is_fast = GENERATE(false, true);
    const Town open(grid_with(6));
    const Way wall{.road_class = is_fast ? RoadClass::trunk : RoadClass::primary,
                   .expressway = is_fast};
    City city = grid_with(6, wall, 3, 3);
    // A main road can be walked round where it ends, so each runs on for 5 km.
    for (const double edge : {0, 600}) {
        const double beyond = edge == 0 ? -5000 : 5600;
        city.street(at(edge, 300), at(beyond, 300), wall);
        city.street(at(300, edge), at(300, beyond), wall);
    }
    const Town cut(city);
    Random random(1);
    const auto anywhere = [&] { return at(random.uniform(110, 490), random.uniform(110, 490)); };
    const auto quarter = [](LonLat point) {
        return std::pair(east_of(point) < 300, north_of(point) < 300);
    };
    for (int trial = 0; trial < 200; ++trial) {
        const LonLat from = anywhere();
        const LonLat to = anywhere();
        const double free = open.metres(from, to, Crossing::none);
        const double safe = cut.metres(from, to, Crossing::none);
        if (quarter(from) != quarter(to)) {
            CHECK(safe >= (is_fast ? no_limit : 10'000));
        } else if (is_fast) {
            CHECK(safe < no_limit);
        } else {
            CHECK(safe == Approx(free));
        }
        CHECK(cut.metres(from, to, Crossing::main_roads) ==
              (is_fast ? Approx(safe) : Approx(free)));
    }
}

TEST_CASE("an expressway is crossed by a bridge, and not by the step from the door") {
    City city;
    city.street(at(-500, 0), at(500, 0), {.road_class = RoadClass::trunk, .expressway = true});
    city.street(at(0, 10), at(400, 10));
    city.street(at(400, 10), at(400, -80), {.road_class = RoadClass::footway, .bridge = true});
    city.street(at(400, -80), at(0, -80));
    CHECK(Town(city).metres(at(100, -10), at(100, 10), Crossing::main_roads) ==
          Approx(70 + 300 + 90 + 300).margin(0.5));
}

TEST_CASE("proposed stops keep their spacing, favour the main street and reach every home") {
    City city = grid_with(8, {.road_class = RoadClass::primary}, 4);
    for (const Segment& segment : city.network.segments) {
        const auto is_in_row = [](Coordinate point) {
            return std::abs(north_of(point.degrees()) - 200) < 1;
        };
        if (std::ranges::all_of(city.network.vertices_of(segment), is_in_row)) {
            city.network.ways[segment.way].no_stopping = city.network.ways[segment.way].bridge =
                true;
        }
    }
    const Town town(city);
    Random random(3);
    std::vector<Home> homes(60);
    for (Home& home : homes) home = {at(random.uniform(0, 800), random.uniform(0, 800)), 500};
    const Crossing crossing = GENERATE(Crossing::main_roads, Crossing::none);
    const std::vector<WalkGoal> stops = town.proposed(homes, 140, crossing);

    const auto stops_at = [&](double north) {
        return std::ranges::count_if(
            stops, [&](WalkGoal stop) { return std::abs(north_of(stop.at) - north) < 1; });
    };
    CHECK(stops_at(200) == 0);
    for (const auto& walks : Walks(town.footways, stops, crossing).from(homes, 1))
        CHECK(!walks.empty());
    // Of the places 50 m apart along its 800 m, every third or fourth keeps the spacing.
    if (crossing == Crossing::none) {
        CHECK(stops_at(397) >= 4);
        CHECK(stops_at(403) == stops_at(397));
        return;
    }
    CHECK(stops_at(400) >= 4);
    for (std::size_t stop = 0; stop < stops.size(); ++stop) {
        for (std::size_t other = 0; other < stop; ++other)
            CHECK(metres_between(stops[stop].at, stops[other].at) >= 140);
    }
}

TEST_CASE("a home that the spacing leaves without a stop gets one at its door") {
    const std::vector<WalkGoal> stops =
        Town(grid_with(4)).proposed({{at(10, 5), 400}, {at(340, 395), 20}}, 2000, Crossing::none);
    REQUIRE(stops.size() == 2);
    CHECK(metres_between(stops.back().at, at(340, 400)) < 0.1);
}
