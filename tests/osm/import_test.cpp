#include "osm/import.hpp"

#include <fmt/core.h>

#include "routing/network/hierarchy/router.hpp"
#include "routing/network/queries/reach.hpp"
#include "routing/network/queries/trace.hpp"
#include "routing/network/store/network_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/city.hpp"
#include "tests/support/scratch.hpp"

namespace rahyab::test {
namespace {

constexpr int node_count = 12;
constexpr int way_count = 10;

/// Nodes share places or are missing; ways repeat nodes and cross themselves; members need not
/// meet.
std::string tangled_map(Random& random) {
    const std::array tags{R"(k="oneway" v="yes")",    R"(k="tunnel" v="yes")",
                          R"(k="access" v="no")",     R"(k="junction" v="roundabout")",
                          R"(k="barrier" v="block")", R"(k="a" v="b")"};
    const auto tag = [&] { return fmt::format("<tag {}/>", tags[random.below(tags.size())]); };
    const auto member = [&](const char* type, const char* role) {
        return fmt::format(R"(<member type="{}" ref="{}" role="{}"/>)", type,
                           random.below(way_count), role);
    };
    std::string text = R"(<osm version="0.6">)";
    for (int node = 1; node < node_count; ++node) {
        text += fmt::format(R"(<node id="{}" lon="30.00{}")", node, random.below(4));
        text += fmt::format(R"( lat="0.00{}">)", random.below(3));
        text += tag() + "</node>";
    }
    for (int way = 0; way < way_count; ++way) {
        text += fmt::format(R"(<way id="{}">)", way);
        for (int count = random.below(6); count > 0; --count) {
            text += fmt::format(R"(<nd ref="{}"/>)", random.below(node_count));
        }
        text += R"(<tag k="highway" v="service"/>)" + tag() + "</way>";
    }
    for (int relation = 0; relation < 12; ++relation) {
        text += fmt::format(R"(<relation id="{}">)", relation) + member("way", "from");
        for (int count = random.below(3); count > 0; --count) {
            text += member(random.chance(0.5) ? "way" : "node", "via");
        }
        text += member("way", "to") + R"(<tag k="type" v="restriction"/>)";
        text += fmt::format(R"(<tag k="restriction" v="{}_u_turn"/></relation>)",
                            random.chance(0.8) ? "no" : "only");
    }
    return text + "</osm>";
}

}  // namespace

TEST_CASE("a tangled map imports to a sound network, on which the searches agree") {
    const Scratch scratch;
    Random random(1);
    int journeys = 0;
    for (int trial = 0; trial < 100; ++trial) {
        City city;
        city.network = osm::import_extract(scratch.write("map.osm", tangled_map(random)));
        city.shape_land([](double x, double) {
            return x > 300 ? HeightSample{} : HeightSample{static_cast<float>(x / 9), 20};
        });
        const auto network =
            std::make_shared<Network>(decode_network(encode_network(city.network), "a"));
        const auto graph = std::make_shared<Graph>(network, usual_vehicle(Profile::car));
        const Pace pace(graph, {});
        const Router router(std::make_shared<Hierarchy>(graph), goal_metric(pace, {}));
        Reach reach(pace, {});
        for (int pair = 0; pair < 20; ++pair) {
            const Endpoint from{{random.below(graph->arc_count()), 0}};
            const Endpoint to{{random.below(graph->arc_count()), 0}};
            reach.search(from, 0);
            const std::optional<Journey> journey = reach.journey(to);
            const std::optional<Path> path = router.path(from, to);
            REQUIRE(path.has_value() == journey.has_value());
            if (!path) continue;
            REQUIRE(router.measure(*path).weight ==
                    Approx(reach.progress_at(to)->weight).margin(50));
            REQUIRE(trace(*graph, *journey).points.back().metres == Approx(journey->metres));
            ++journeys;
        }
    }
    CHECK(journeys > 200);
}

TEST_CASE("what JOSM has deleted stays out, and limits that cannot be read are counted") {
    const Scratch scratch;
    const Network network = osm::import_extract(scratch.write("map.osm", R"(<osm version="0.6">
        <node id="1" lon="30" lat="0"/><node id="2" lon="30.001" lat="0"/>
        <way id="1" action='modify'><nd ref="1"/><nd ref="2"/><tag k="highway" v="service"/>
            <tag k="maxweight" v="heavy"/><tag k="maxheight" v="low"/></way>
        <way action = 'delete' id="2"><nd ref="1"/><nd ref="2"/><tag k="highway" v="service"/></way>
        <relation id="1" action="delete"><member type="way" ref="1" role="from"/>
            <member type="node" ref="2" role="via"/><member type="way" ref="1" role="to"/>
            <tag k="type" v="restriction"/><tag k="restriction" v="no_u_turn"/></relation></osm>)"));
    CHECK(network.ways.size() == 1);
    CHECK(network.restrictions.empty());
    REQUIRE(network.omissions.size() == 2);
    CHECK(network.omissions[1].what ==
          "limits that cannot be read, such as maxweight=heavy on way 1");
    CHECK(network.omissions[1].count == 2);
}

}  // namespace rahyab::test
