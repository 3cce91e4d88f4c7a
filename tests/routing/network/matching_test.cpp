#include "routing/network/matching/blocks.hpp"
#include "routing/network/matching/line_matching.hpp"
#include "routing/network/store/shape.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/city.hpp"

using namespace rahyab;
using namespace rahyab::test;

namespace {

/// What a truck makes of a city.
struct Streets {
    explicit Streets(const City& city) : network(city.shared()) {}

    std::shared_ptr<const Network> network;
    Graph graph{network, usual_vehicle(Profile::truck)};
    std::array<const Graph*, 1> graphs{&graph};
    SegmentIndex index{network};
    Blocks blocks{*network, graphs};

    LineMatch match(const Line& line) const {
        return LineMatcher(
                   blocks, index, [](int) { return true; }, 15)
            .match({line});
    }
};

/// One way from x = 0 to 400, in four segments of 100 m.
City long_way() {
    City city;
    for (int x = 0; x < 400; x += 100) city.street(at(x, 0), at(x + 100, 0));
    for (Segment& segment : city.network.segments) segment.way = 0;
    return city;
}

/// Two-way streets 100 m apart; `way_of_row` gives those that run east.
City grid(
    int side, const std::function<Way(int)>& way_of_row = [](int) { return Way{}; }) {
    City city;
    for (int line = 0; line <= side; ++line) {
        for (int step = 0; step < side; ++step) {
            city.street(at(100 * step, 100 * line), at(100 * step + 100, 100 * line),
                        way_of_row(line));
            city.street(at(100 * line, 100 * step), at(100 * line, 100 * step + 100));
        }
    }
    return city;
}

double length_of(const Line& line) {
    double metres = 0;
    for (std::size_t end = 1; end < line.size(); ++end) {
        metres += metres_between(line[end - 1], line[end]);
    }
    return metres;
}

}  // namespace

TEST_CASE("a block ends at a side street and a barrier, but not at a footpath") {
    City city = long_way();
    city.street(at(100, 0), at(100, 50), with_access(Access::closed));
    city.street(at(200, 0), at(200, 50));
    city.block(at(300, 0), Access::private_road);
    const Streets streets(city);
    const Blocks& blocks = streets.blocks;

    CHECK(blocks.block_of(0) == blocks.block_of(1));
    const std::array metres{200, 100, 100};
    for (int block = 0; block < 3; ++block) {
        CHECK(blocks[block].metres == Approx(metres[block]).margin(0.1));
        CHECK(blocks[block].number == block + 1);
    }
    CHECK(blocks.meet(0, 1));
    CHECK_FALSE(blocks.meet(0, 2));
}

TEST_CASE("any part of a block is driven from one of its ends to the other") {
    const Streets streets(long_way());
    REQUIRE(streets.blocks.size() == 1);
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const double from = random.uniform(0, 390);
        const BlockPart part{0, from, random.uniform(from + 1, 399)};
        CHECK(length_of(streets.blocks.line(part)) == Approx(part.metres()).margin(0.1));
        CHECK(east_of(streets.blocks.middle(part)) ==
              Approx((part.from + part.to) / 2).margin(0.1));
        for (const bool backward : {false, true}) {
            const Passage passage = streets.blocks.passage(part, backward);
            const LonLat start = point_at(*streets.network, passage.streets.front(), passage.from);
            const LonLat end = point_at(*streets.network, passage.streets.back(), passage.to);
            CHECK(east_of(start) == Approx(backward ? part.to : part.from).margin(0.1));
            CHECK(east_of(end) == Approx(backward ? part.from : part.to).margin(0.1));
            CHECK(std::ssize(passage.streets) ==
                  static_cast<int>(part.to / 100) - static_cast<int>(part.from / 100) + 1);
        }
    }
}

TEST_CASE("a shaky line over a known route finds just that route's blocks, whole and in order") {
    const Streets streets(grid(6));
    Random random(2);
    for (int trial = 0; trial < 50; ++trial) {
        const auto drawn = [&](int x, int y) {
            return at(x + random.uniform(-6, 6), y + random.uniform(-6, 6));
        };
        int x = 0;
        int y = 0;
        Line line{drawn(x, y)};
        Line middles;
        for (int step = 0; step < 6; ++step) {
            const bool eastward = random.chance(0.5);
            middles.push_back(at(x + (eastward ? 50 : 0), y + (eastward ? 0 : 50)));
            (eastward ? x : y) += 100;
            line.push_back(drawn(x, y));
        }
        const LineMatch match = streets.match(line);
        REQUIRE(match.parts.size() == middles.size());
        CHECK(match.line_metres == Approx(length_of(line)));
        for (std::size_t step = 0; step < middles.size(); ++step) {
            CHECK(match.parts[step].metres() == Approx(100).margin(0.1));
            CHECK(metres_between(streets.blocks.middle(match.parts[step]), middles[step]) < 0.1);
        }
    }
}

TEST_CASE("a line keeps to its street where another comes nearer for a few metres") {
    City city = long_way();
    city.street(at(180, 8), at(220, 8));
    const LineMatch match = Streets(city).match({at(0, 5), at(400, 5)});
    REQUIRE(match.parts.size() == 1);
    CHECK(match.parts[0].block == 0);
}

TEST_CASE("a line that leaves the street matches only as far as it follows it") {
    const LineMatch match = Streets(long_way()).match({at(100, 3), at(250, 3), at(250, 103)});
    REQUIRE(match.parts.size() == 1);
    CHECK(match.parts[0].from == Approx(100).margin(1));
    CHECK(match.parts[0].to == Approx(250).margin(1));
    CHECK(match.missed_metres == Approx(100).margin(0.1));
}
