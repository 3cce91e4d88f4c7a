#include "routing/network/matching/standing.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/city.hpp"

namespace rahyab::test {
namespace {

using WayIds = std::vector<std::int64_t>;

/// A ring of 400 by 200 m. Its south side is way 1, with a junction in the middle.
City ring_town() {
    City city;
    city.street(at(0, 0), at(200, 0), {.osm_id = 1});
    city.street(at(200, 0), at(400, 0), {.osm_id = 1});
    city.street(at(400, 0), at(400, 200));
    city.street(at(400, 200), at(0, 200));
    city.street(at(0, 200), at(0, 0));
    return city;
}

Standing truck_standing(const City& city, StopSite stop) {
    stop.farthest_metres = 250;
    const auto network = city.shared();
    return find_standing(SegmentIndex(network), Graph(network, usual_vehicle(Profile::truck)),
                         stop);
}

WayIds ways_serving(const City& city, const StopSite& stop) {
    WayIds ids;
    for (const Snap& snap : truck_standing(city, stop).snaps) {
        ids.push_back(city.network.way(directed(snap.place.segment, false)).osm_id);
    }
    return ids;
}

}  // namespace

TEST_CASE("a stop on a corner gets both streets, and one in mid-block only its own") {
    City city = ring_town();
    city.street(at(200, 0), at(200, -1500), {.osm_id = 2});
    CHECK(ways_serving(city, {at(204, -6)}) == WayIds{2, 1});
    CHECK(ways_serving(city, {at(202, -12)}) == WayIds{2, 1});
    CHECK(ways_serving(city, {at(212, -2)}) == WayIds{1});
    CHECK(ways_serving(city, {at(204, -30)}) == WayIds{2});
    CHECK(ways_serving(city, {at(198, 6)}) == WayIds{1});
    CHECK(ways_serving(city, {.at = at(204, -30), .way_id = 1}) == WayIds{1});
}

TEST_CASE("a stop is not served across a nearer carriageway") {
    City city = ring_town();
    city.street(at(0, 0), at(0, -8));
    city.street(at(0, -8), at(400, -8), {.osm_id = 2});
    CHECK(ways_serving(city, {at(100, -17)}) == WayIds{2});
    CHECK(ways_serving(city, {at(100, -5)}) == WayIds{2, 1});
}

TEST_CASE("slip roads, expressways and private drives come last, but are better than nothing") {
    const auto [way, is_left_at_100_m] =
        GENERATE(std::pair(Way{.link = true}, false), std::pair(Way{.expressway = true}, true),
                 std::pair(Way{.driveway = true}, false),
                 std::pair(with_access(Access::private_road), false));
    City city = ring_town();
    const Directed side = city.street(at(200, 0), at(200, -1500), way);
    city.network.ways[segment_of(side)].osm_id = 2;
    CHECK(ways_serving(city, {at(203, -15)}) == WayIds{1});
    CHECK(ways_serving(city, {at(203, -100)}) == WayIds{is_left_at_100_m ? 1 : 2});
    CHECK(ways_serving(city, {at(203, -1000)}) == WayIds{2});
    CHECK(ways_serving(city, {.at = at(203, -15), .way_id = 2}) == WayIds{2});
}

TEST_CASE("a stop behind a weak bridge names the limit, and is not served from across the river") {
    City city = ring_town();
    const Directed bridge = city.street(
        at(200, 0), at(200, -60), {.bridge = true, .no_stopping = true, .limits = {.tonnes = 3.5}});
    city.street(at(200, -60), at(100, -60));
    const Standing standing = truck_standing(city, {at(150, -55)});
    CHECK(standing.snaps.empty());
    REQUIRE(standing.obstacle);
    CHECK(standing.obstacle->way == segment_of(bridge));
    CHECK(standing.obstacle->bar.subject == Subject::weight);
    CHECK(standing.obstacle->bar.limit == 3.5F);
}

TEST_CASE("a stop in an alley is served from its mouth, not from the street behind the houses") {
    City city = ring_town();
    city.street(at(200, 0), at(200, 160), {.osm_id = 2, .limits = {.width_m = 2}});
    const Standing standing = truck_standing(city, {at(203, 150)});
    CHECK(standing.snaps.at(0).place.metres_away == Approx(150).margin(0.1));
    CHECK(standing.obstacle.value().bar.subject == Subject::width);
    CHECK(ways_serving(city, {.at = at(203, 150), .way_id = 2}).empty());
}

TEST_CASE("a bollard is an obstacle, and a street that joins nothing has none") {
    City city = ring_town();
    city.street(at(200, 0), at(200, -20));
    city.street(at(200, -20), at(200, -100));
    city.block(at(200, -20), Access::closed);
    city.street(at(300, -60), at(350, -60));
    CHECK(truck_standing(city, {at(203, -90)}).obstacle.value().at_barrier);
    CHECK_FALSE(truck_standing(city, {at(320, -55)}).obstacle);
    CHECK(ways_serving(city, {at(320, -55)}) == WayIds{1});
}

}  // namespace rahyab::test
