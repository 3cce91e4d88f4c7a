#include "routing/travel/street_roads.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/city.hpp"

namespace rahyab::test {
namespace {

using model::Drive;
using model::never;
using model::Place;
using travel::StreetRoads;
using travel::StreetVehicle;

constexpr double hour = 3600;

StreetVehicle truck(travel::Prices prices = {}) {
    StreetVehicle vehicle = travel::usual_street_vehicle(Profile::truck);
    vehicle.prices = prices;
    return vehicle;
}

Place place_at(StreetRoads& roads, Arc arc, double offset, bool is_depot = false) {
    return roads.add_places({.positions = {{arc, offset}}}, is_depot).front();
}

std::vector<Place> random_places(StreetRoads& roads, int count) {
    Random random(1);
    std::vector<Place> places;
    while (std::ssize(places) < count) {
        // Apart, since compilers differ on the order of arguments.
        const double north = random.uniform(0, 1000);
        const Snap snap = roads.snap(at(random.uniform(0, 1000), north)).value();
        for (const Place place : roads.add_places(snap, places.empty())) places.push_back(place);
    }
    return places;
}

/// From `start` to `end`, 1,000 m straight through zone 0, or about 1,700 m round it.
struct TwoWays {
    City city;
    Directed start = city.street(at(-100, 0), at(0, 0));
    Directed through = city.street(at(0, 0), at(1000, 0), {}, 0);
    Directed end = city.street(at(1000, 0), at(1100, 0));

    TwoWays() {
        city.network.zones = {"centre"};
        city.street(at(0, 0), at(0, 350));
        city.street(at(0, 350), at(1000, 350));
        city.street(at(1000, 350), at(1000, 0));
    }
};

}  // namespace

TEST_CASE("street tables equal drives, and traces measure the same, for a mixed fleet") {
    StreetVehicle van = travel::usual_street_vehicle(Profile::car);
    van.prices = {0, 30};
    StreetVehicle thrifty = truck({0.2, 5, 1.5, 0.1});
    thrifty.fuel.kind = travel::FuelKind::meet;
    StreetRoads roads(random_city(3).shared(), {truck(), van, thrifty, truck()});
    CHECK(roads.table_group(0) == roads.table_group(3));
    const std::vector<Place> places = random_places(roads, 20);
    const int type = GENERATE(0, 1, 2);
    const model::LegTable table = roads.table(type, 0, places, places, 2);
    CHECK(table.full_cost.empty() == (type != 2));

    for (std::size_t leg = 0; leg < table.cost.size(); ++leg) {
        const Place from = places[leg / places.size()];
        const Place to = places[leg % places.size()];
        const Drive drive = roads.drive(type, from, to, 100, 0);
        REQUIRE(std::isfinite(table.cost[leg]) == (drive.seconds != never));
        if (drive.seconds == never) continue;
        REQUIRE(table.cost[leg] == Approx(drive.cost + drive.penalty).margin(1e-4));
        REQUIRE(table.seconds[leg] == Approx(drive.seconds).margin(1e-2));
        REQUIRE((drive.litres > 0) == (from != to && drive.metres > 0));
        const Trace trace = roads.trace_drive(type, from, to, 100, 0);
        double metres = 0;
        for (std::size_t point = 1; point < trace.points.size(); ++point) {
            metres += metres_between(trace.points[point - 1].at, trace.points[point].at);
        }
        REQUIRE(metres == Approx(drive.metres).margin(1e-2));
        if (type != 2) continue;
        const Drive full = roads.drive(type, from, to, 100, 1);
        REQUIRE(table.cost[leg] + table.full_cost[leg] ==
                Approx(full.cost + full.penalty).margin(1e-4));
    }
}

TEST_CASE("two places on one side of a street are near in one order and far in the other") {
    City city;
    const Directed street = city.street(at(0, 0), at(100, 0), one_way());
    city.street(at(100, 0), at(100, 75), one_way());
    city.street(at(100, 75), at(0, 0), one_way());
    StreetRoads roads(city.shared(), {truck()});
    const Place first = place_at(roads, street, 20);
    const Place second = place_at(roads, street, 30);
    CHECK(roads.drive(0, first, second, 0, 0).metres == Approx(10));
    CHECK(roads.drive(0, second, first, 0, 0).metres == Approx(290).margin(0.1));
}

TEST_CASE("a restriction over a way holds across a stop on it, and across serving it") {
    City city;
    const Directed from = city.street(at(0, 0), at(100, 0));
    const Directed via = city.street(at(100, 0), at(100, 50));
    const Directed to = city.street(at(100, 50), at(0, 50));
    city.street(at(100, 50), at(100, 500));
    city.street(at(100, 0), at(100, -500));
    city.network.restrictions = {{.approach = {from, via}, .exits = {to}}};
    StreetRoads roads(city.shared(), {truck()});
    const Place start = place_at(roads, from, 50);
    const Place end = place_at(roads, to, 50);

    std::vector<model::Mode> modes = roads.add_pass({{via}});
    for (const Place stop : roads.add_places(roads.snap(at(105, 25), {}, Side::kerb).value())) {
        modes.push_back({stop, stop});
    }
    REQUIRE(modes.size() == 4);
    for (const auto [entry, exit] : modes) {
        const Drive there = roads.drive(0, start, entry, 0, 0);
        const Drive onward = roads.drive(0, exit, end, 0, 0);
        CHECK(there.u_turns + onward.u_turns > 0);
    }
    CHECK(roads.add_pass({{from, via, to}}).empty());
}

TEST_CASE("streets are served one after another with no driving between, at the speed of service") {
    TwoWays map;
    StreetRoads roads(map.city.shared(), {truck()});
    const model::Mode first = roads.add_pass({.streets = {map.start}, .from = 40}).at(0);
    const model::Mode second = roads.add_pass({{map.through, map.end}, 0, 50, 3.6}).at(0);
    CHECK(roads.serve(0, first.entry, first.exit, 0, 0).seconds ==
          Approx(60 / (8 / 3.6)).margin(0.01));
    CHECK(roads.drive(0, first.exit, second.entry, 0, 0).metres == 0);
    CHECK(roads.serve(0, second.entry, second.exit, 0, 0).seconds == Approx(1050).margin(0.1));
    CHECK(roads.trace_service(0, second.entry, second.exit, 0, 0).points.size() == 3);
}

TEST_CASE("a loaded truck goes round a hill that an empty one crosses") {
    TwoWays map;
    map.city.shape_land([](double x, double y) {
        return HeightSample{
            static_cast<float>(y > 1 ? 0 : 25 * std::max(0.0, 1 - std::abs(x - 500) / 500))};
    });
    StreetVehicle vehicle = truck({0, 0, 1});
    vehicle.fuel.body.payload_kg = 20'000;
    StreetRoads roads(map.city.shared(), {vehicle});
    const Place from = place_at(roads, map.start, 100);
    const Place to = place_at(roads, map.end, 0);
    CHECK(roads.drive(0, from, to, 0, 0).metres == Approx(1000).margin(0.1));
    CHECK(roads.drive(0, from, to, 0, 1).metres == Approx(1700).margin(0.1));
}

TEST_CASE("a drive keeps out of a zone that is closed or would close on the way") {
    TwoWays map;
    const Traffic traffic{{.zone = 0,
                           .profiles = bit(Profile::truck),
                           .from = 7 * hour,
                           .to = 9 * hour,
                           .closed = true}};
    StreetRoads roads(map.city.shared(), {truck(), travel::usual_street_vehicle(Profile::car)},
                      traffic, {6 * hour, 14 * hour});
    CHECK(roads.period_starts() == std::vector{6 * hour, 7 * hour, 9 * hour});
    const Place from = place_at(roads, map.start, 100);
    const Place to = place_at(roads, map.end, 0);
    const Place inside = place_at(roads, map.through, 500);
    CHECK(roads.drive(0, from, to, 6 * hour, 0).metres == Approx(1000).margin(0.1));
    CHECK(roads.drive(0, from, to, 7 * hour - 30, 0).metres == Approx(1700).margin(0.1));
    CHECK(roads.drive(0, from, to, 8 * hour, 0).metres == Approx(1700).margin(0.1));
    CHECK(roads.drive(1, from, to, 8 * hour, 0).metres == Approx(1000).margin(0.1));
    CHECK(roads.drive(0, from, inside, 8 * hour, 0).seconds > hour);
    CHECK(roads.drive(0, inside, to, 8 * hour, 0).seconds == never);
    CHECK(roads.table(0, 1, std::array{from}, std::array{inside}, 1).seconds.at(0) == never);
}

TEST_CASE("when hours are all that costs, a later drive never arrives earlier by any path") {
    StreetVehicle vehicle = truck({0, 1});
    vehicle.u_turn_metres = 0;
    StreetRoads roads(random_city(2).shared(), {vehicle},
                      {{.zone = 0, .from = 100, .to = 400, .factor = 0.1},
                       {.road_class = RoadClass::tertiary, .from = 250, .to = 600, .kmh = 4}});
    const std::vector<Place> places = random_places(roads, 24);
    for (std::size_t from = 0; from < 12; ++from) {
        double latest = 0;
        for (int depart = 0; depart < 700; depart += 5) {
            const double arrive =
                depart + roads.drive(0, places[from], places[from + 12], depart, 0).seconds;
            REQUIRE(arrive >= latest - 1e-6);
            latest = arrive;
        }
    }
}

TEST_CASE("a timed rule makes periods only where it changes a leg of the work") {
    TwoWays map;
    map.city.network.ways[segment_of(map.through)].rules = {timed_rule(7, 9)};
    const auto focused = [&](model::Window shift, LonLat stop) {
        auto roads = std::make_unique<StreetRoads>(map.city.shared(), std::vector{truck()},
                                                   Traffic{}, shift);
        const model::Site depot{.places = roads->add_places(roads->snap(at(-50, 0)).value(), true)};
        roads->focus_on({&depot, 1}, {}, std::array{StopSite{stop}});
        return roads;
    };
    const auto metres_at = [&](StreetRoads& roads, double time) {
        const Place from = place_at(roads, map.start, 100);
        return roads.drive(0, from, place_at(roads, map.end, 0), time, 0).metres;
    };
    const model::Window day{6 * hour, 14 * hour};
    const auto beyond = focused(day, at(1050, 5));
    CHECK(beyond->period_starts() == std::vector{6 * hour, 7 * hour, 9 * hour});
    CHECK(metres_at(*beyond, 8 * hour) == Approx(1700).margin(0.1));
    CHECK(metres_at(*beyond, 10 * hour) == Approx(1000).margin(0.1));
    CHECK(focused(day, at(500, 5))->period_starts().size() == 3);

    const auto aside = focused(day, at(-5, 200));
    CHECK(aside->period_starts().size() == 1);
    CHECK(metres_at(*aside, 8 * hour) == Approx(1700).margin(0.1));

    const auto later = focused({9 * hour, 14 * hour}, at(1050, 5));
    CHECK(later->period_starts().size() == 1);
    CHECK(metres_at(*later, 10 * hour) == Approx(1000).margin(0.1));
}

TEST_CASE("under timed rules each period's table equals the drives well within it") {
    Random random(2);
    City city = random_city(3);
    add_random_hours(city.network, random);
    StreetRoads roads(city.shared(), {truck()}, {}, {6 * hour, 12 * hour});
    const std::vector<Place> places = random_places(roads, 12);
    REQUIRE(roads.period_starts().size() == 6);
    for (int period = 0; period < 6; ++period) {
        const model::LegTable table = roads.table(0, period, places, places, 1);
        for (std::size_t leg = 0; leg < table.cost.size(); ++leg) {
            if (!std::isfinite(table.cost[leg])) continue;
            const Drive drive =
                roads.drive(0, places[leg / places.size()], places[leg % places.size()],
                            roads.period_starts()[period], 0);
            CAPTURE(period, leg, drive.seconds, table.seconds[leg]);
            REQUIRE(table.cost[leg] == Approx(drive.cost + drive.penalty).margin(1e-4));
        }
    }
}

TEST_CASE("a place that is kept for one vehicle is out of reach for another") {
    TwoWays map;
    StreetRoads roads(map.city.shared(), {truck(), travel::usual_street_vehicle(Profile::car)});
    const std::array from{place_at(roads, map.start, 0)};
    const std::array to{place_at(roads, map.end, 0)};
    roads.reserve(to[0], std::array{0});
    for (const int type : {0, 1}) {
        CHECK((roads.drive(type, from[0], to[0], 0, 0).seconds == never) == (type == 1));
        CHECK((roads.table(type, 0, from, to, 1).seconds[0] == never) == (type == 1));
    }
}

}  // namespace rahyab::test
