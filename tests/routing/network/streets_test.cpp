// Snapping, the traffic clock, heights, cutting, directions, walks and the network file.
#include <boost/crc.hpp>

#include <algorithm>
#include <cstring>

#include "routing/base/error.hpp"
#include "routing/network/matching/snap.hpp"
#include "routing/network/queries/reach.hpp"
#include "routing/network/queries/trace.hpp"
#include "routing/network/store/cut.hpp"
#include "routing/network/store/network_file.hpp"
#include "routing/network/store/shape.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/city.hpp"

namespace rahyab::test {
namespace {

constexpr double hour = 3600;

Pace pace_of(const std::shared_ptr<const Network>& network, const Traffic& traffic = {},
             Profile profile = Profile::car) {
    return {std::make_shared<Graph>(network, usual_vehicle(profile)), traffic};
}

Snap snap_car(const City& city, LonLat point, Side side = Side::any) {
    const auto network = city.shared();
    const Graph graph(network, usual_vehicle(Profile::car));
    return snap(SegmentIndex(network), std::array{&graph}, point, side).value();
}

Relief relief_of(const City& city, Directed street) {
    return relief(city.network, street, 0, city.network.segment(street).metres);
}

std::string small_network_file() {
    City city = random_city(1, 3);
    Random random(1);
    add_random_hours(city.network, random);
    city.network.segments[0].overrides = {timed_rule(7, 9, {.limit = 20}, Subject::speed)};
    return encode_network(city.network);
}

/// Gives changed bytes the checksum that lets them through to the checks behind it.
void mend_checksum(std::string& bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data() + 24, bytes.size() - 24);
    const std::uint32_t sum = crc.checksum();
    std::memcpy(&bytes[20], &sum, sizeof sum);
}

}  // namespace

TEST_CASE("lengths are those of the WGS 84 ellipsoid") {
    // Vincenty's own test line, from Flinders Peak to Buninyong.
    CHECK(metres_between({144.42486789, -37.95103342}, {143.92649553, -37.65282114}) ==
          Approx(54'972.271).epsilon(1e-5));
}

TEST_CASE("a point snaps to the nearest street, as a search of all of them finds") {
    const auto network = random_city(1).shared();
    const SegmentIndex index(network);
    Random random(2);
    for (int trial = 0; trial < 100; ++trial) {
        const LonLat point = at(random.uniform(-3000, 3000), random.uniform(0, 1000));
        double least = unreachable;
        for (int segment = 0; segment < std::ssize(network->segments); segment += 3) {
            least = std::min(least, project(*network, segment, point).metres_away);
        }
        REQUIRE(index.nearest(point, [](int one) { return one % 3 == 0; })->metres_away == least);
    }
}

TEST_CASE("a stop is not on a bridge, an island or a one-way street with no way out") {
    City city;
    const Directed street = city.street(at(0, 0), at(400, 0));
    city.street(at(400, 0), at(400, 50));
    city.street(at(400, 50), at(0, 50), {.bridge = true, .no_stopping = true});
    city.street(at(100, 70), at(300, 70));
    city.street(at(0, 0), at(200, 40), one_way());
    city.street(at(0, 0), at(-100, 0));
    const Snap found = snap_car(city, at(200, 52));
    CHECK(found.place.segment == segment_of(street));
    CHECK(found.place.metres_away == Approx(52).margin(0.05));
    CHECK(found.positions.size() == 2);
}

TEST_CASE("the kerb side follows the driving side, and a one-way street serves both kerbs") {
    City city;
    const Directed east = city.street(at(0, 0), at(100, 0));
    const Directed north = city.street(at(100, 0), at(100, 100), one_way());
    city.street(at(100, 100), at(0, 0));
    city.street(at(100, 0), at(200, 0));
    CHECK(snap_car(city, at(50, -5), Side::kerb).positions.at(0).arc == east);
    CHECK(snap_car(city, at(50, 5), Side::kerb).positions.at(0).arc == reversed(east));
    CHECK(snap_car(city, at(50, 5), Side::offside).positions.at(0).arc == east);
    CHECK(snap_car(city, at(95, 50), Side::kerb).positions.at(0).arc == north);
    CHECK(snap_car(city, at(95, 50), Side::kerb).wrong_side);
    city.network.driving_side = DrivingSide::left;
    CHECK(snap_car(city, at(50, 5), Side::kerb).positions.at(0).arc == east);
}

TEST_CASE("speed is integrated across periods and past midnight") {
    City city;
    const Directed street = city.street(at(0, 0), at(10'000, 0));
    const Pace pace =
        pace_of(city.shared(), {{.kmh = 60}, {.from = 23 * hour, .to = 600, .kmh = 6}});
    const Stretch whole{street, 0, 10'000};
    // 2 km in 20 minutes until ten past midnight, then 8 km in 8 minutes.
    const double depart = 24 * hour - 600;
    CHECK(pace.travel({whole}, depart)->arrive - depart == Approx(28 * 60));
    CHECK(pace.arrival(whole, depart) - depart == Approx(28 * 60));
    CHECK(pace.arrival(whole, 12 * hour) == Approx(12 * hour + 600));
}

TEST_CASE("a later start never arrives earlier, and nobody is in a zone while it is closed") {
    const auto network = random_city(GENERATE(1, 2)).shared();
    const Pace pace = pace_of(network, {{.from = 100, .to = 300, .factor = 0.2},
                                        {.zone = 0, .from = 250, .to = 500, .closed = true},
                                        {.road_class = RoadClass::primary, .to = 400, .kmh = 5}});
    Reach reach(pace, {Measure::time, 0});
    Random random(3);
    int waits = 0;
    for (int trial = 0; trial < 40; ++trial) {
        const Endpoint to{random_position(pace.graph(), random)};
        reach.search(Endpoint{random_position(pace.graph(), random)}, hour);
        const std::optional<Journey> free = reach.journey(to);
        double latest = -unreachable;
        for (int depart = -200; free && depart < 600; depart += 3) {
            const std::optional<Journey> journey = pace.travel(free->path, depart);
            if (!journey) continue;
            REQUIRE(journey->arrive >= latest - 1e-6);
            latest = journey->arrive;
            waits += journey->waiting_seconds > 0 ? 1 : 0;
            REQUIRE(std::ranges::none_of(journey->pieces, [&](const Piece& piece) {
                const Directed street = pace.graph().street(journey->path[piece.stretch].arc);
                return network->segment(street).zone == 0 && piece.end > 250 && piece.start < 500;
            }));
        }
    }
    CHECK(waits > 0);
}

TEST_CASE("a tilted plane gives its grade on every street, dead ends included") {
    City city = random_city(1);
    city.shape_land(
        [](double x, double) { return HeightSample{static_cast<float>(100 + 0.08 * x)}; });
    for (Directed street = 0; street < 2 * std::ssize(city.network.segments); ++street) {
        const std::vector<LonLat> line = line_of(city.network, street);
        const Relief hills = relief_of(city, street);
        REQUIRE(hills.climb - hills.descent ==
                Approx(0.08 * (east_of(line.back()) - east_of(line.front()))).margin(0.01));
    }
}

TEST_CASE("a street over a hill climbs, a tunnel under it does not, and a void is not sea level") {
    City city;
    const Directed over = city.street(at(0, 0), at(1000, 0));
    const Directed tunnel = city.street(at(0, 0), at(500, 10), {.tunnel = true});
    city.street(at(500, 10), at(1000, 0), {.tunnel = true});
    const Directed holed = city.street(at(0, 0), at(0, 300));
    const Directed off = city.street(at(0, 0), at(-300, 0));
    const Directed into_nowhere = city.street(at(1000, 0), at(1000, -50), {.tunnel = true});
    city.street(at(1000, -50), at(-300, 0), {.tunnel = true});
    const HeightGaps gaps = city.shape_land([](double x, double y) {
        if (x < -100 || (y > 100 && y < 200)) return HeightSample{};
        return HeightSample{static_cast<float>(700 - std::abs(x - 500) / 10)};
    });
    // Samples 20 m apart may miss the very top by a metre.
    CHECK(relief_of(city, over).climb == Approx(50).margin(1.1));
    CHECK(relief_of(city, over).descent == Approx(50).margin(1.1));
    CHECK(relief_of(city, tunnel).climb < 0.1);
    CHECK(*height_at(city.network, holed, 150) == Approx(650).margin(0.1));
    CHECK_FALSE(height_at(city.network, off, 0));
    CHECK_FALSE(height_at(city.network, into_nowhere, 0));
    CHECK(gaps.bridged == 1);
    CHECK(gaps.unknown == 3);
}

TEST_CASE("doubtful ground is evened out") {
    City city;
    const Directed street = city.street(at(0, 0), at(2000, 0));
    Random random(1);
    city.shape_land([&](double, double) {
        return HeightSample{static_cast<float>(random.uniform(0, 6)), 60};
    });
    CHECK(std::abs(relief_of(city, street).steepest) < 0.04);
}

TEST_CASE("cutting streets into zones changes no distance and no climb") {
    const City city = random_city(2);
    Network cut = city.network;
    std::vector<std::vector<ZoneRun>> runs;
    runs.reserve(cut.segments.size());
    for (const Segment& segment : cut.segments) runs.push_back({{30, 0}, {segment.metres}});
    cut_into_zones(cut, runs);
    const Pace before = pace_of(city.shared());
    const Pace after = pace_of(std::make_shared<Network>(cut));
    Reach whole(before, {Measure::distance});
    Reach in_parts(after, {Measure::distance});
    for (int from = 0; from < std::ssize(runs); from += 9) {
        whole.search(Endpoint{{directed(from, false), 10}}, 0);
        in_parts.search(Endpoint{{directed(2 * from, false), 10}}, 0);
        for (int to = 0; to < std::ssize(runs); to += 2) {
            const auto expected = whole.journey(Endpoint{{directed(to, false), 20}});
            const auto found = in_parts.journey(Endpoint{{directed(2 * to, false), 20}});
            REQUIRE(found.has_value() == expected.has_value());
            if (!found) continue;
            REQUIRE(found->metres == Approx(expected->metres).margin(0.1));
            REQUIRE(trace(after.graph(), *found).climb ==
                    Approx(trace(before.graph(), *expected).climb).margin(0.5));
        }
    }
}

TEST_CASE("directions name each turn and the exit of a roundabout, but not a mere bend") {
    City city;
    const Directed start = city.street(at(0, 0), at(100, 0), {.name = "Azadi"});
    city.street(at(100, 0), at(100, 100), {.name = "Azadi"});
    city.street(at(100, 100), at(0, 100), {.name = "Hafez"});
    const std::array ring{at(0, 100), at(-20, 120), at(-40, 100), at(-20, 80), at(0, 100)};
    for (std::size_t end = 1; end < ring.size(); ++end) {
        city.street(ring[end - 1], ring[end], one_way({.roundabout = true}));
    }
    city.street(ring[1], at(-20, 300));
    const Directed end = city.street(ring[2], at(-300, 100), {.name = "Saadi"});
    const Pace pace = pace_of(city.shared());
    Reach reach(pace, {});
    reach.search(Endpoint{{start, 0}}, 0);
    const Journey journey = reach.journey(Endpoint{{end, 60}}).value();
    const Trace found = trace(pace.graph(), journey);

    REQUIRE(found.directions.size() == 3);
    CHECK(describe(found.directions[0]) == "Head east on Azadi");
    CHECK(describe(found.directions[1]) == "Turn left onto Hafez");
    CHECK(describe(found.directions[2]) == "At the roundabout take exit 2 onto Saadi");
    CHECK(found.directions[0].metres == Approx(200).margin(0.1));
    CHECK(found.points.back().time == Approx(journey.arrive));
}

TEST_CASE("a network file reads back the same, and any damage or a later version is refused") {
    const std::string bytes = small_network_file();
    CHECK(encode_network(decode_network(bytes, "a")) == bytes);
    for (std::size_t place = 0; place < bytes.size(); place += 7) {
        std::string changed = bytes;
        changed[place] ^= 4;
        REQUIRE_THROWS_AS(decode_network(changed, "a"), InputError);
        REQUIRE_THROWS_WITH(decode_network(bytes.substr(0, place), "a"), mentions("damaged"));
    }
    std::string later = bytes;
    later[8] = network_file_version + 1;
    CHECK_THROWS_WITH(decode_network(later, "a"), mentions("newer Rahyab"));
}

TEST_CASE("a network file with a good checksum and random content is refused or safe to use") {
    const std::string bytes = small_network_file();
    Random random(1);
    int refused = 0;
    constexpr int trials = 3000;
    for (int trial = 0; trial < trials; ++trial) {
        std::string changed = bytes;
        for (int count = random.between(1, 3); count > 0; --count) {
            changed[24 + random.below(bytes.size() - 24)] =
                static_cast<char>(random.chance(0.5) ? random.below(4) : random.below(256));
        }
        mend_checksum(changed);
        try {
            const auto network = std::make_shared<Network>(decode_network(changed, "a"));
            const Pace pace = pace_of(network);
            const auto start = snap_endpoint(SegmentIndex(network), pace.graph(), at(90, 90));
            if (!start) continue;
            Reach reach(pace, {});
            reach.search(start->positions, 0);
            const auto journey = reach.journey(Endpoint{{reach.visits().back().arc, 0}});
            if (journey) REQUIRE(std::isfinite(trace(pace.graph(), *journey).climb));
        } catch (const InputError&) {
            ++refused;
        }
    }
    CHECK((refused > trials / 10 && refused < trials));
}

}  // namespace rahyab::test
