// Expected meanings are those of the OpenStreetMap wiki's pages on each key.
#include "osm/tags.hpp"

#include <string>

#include "routing/base/random.hpp"
#include "routing/network/store/soundness.hpp"
#include "tests/support/catch.hpp"

namespace rahyab::osm {
namespace {

using network::Profile;

/// From "key=value|key=value". The text must outlive the tags.
Tags tags_of(std::string_view text) {
    Tags tags;
    while (!text.empty()) {
        const std::string_view pair = text.substr(0, text.find('|'));
        tags.pairs.emplace_back(pair.substr(0, pair.find('=')), pair.substr(pair.find('=') + 1));
        text.remove_prefix(std::min(text.size(), pair.size() + 1));
    }
    return tags;
}

/// For car, truck, bus and foot: (o)pen, (d)estination, (p)rivate or closed (-).
std::string letters(const network::AccessByProfile& access) {
    std::string text;
    for (const network::Access one : access) text += "odp-"[static_cast<int>(one)];
    return text;
}

using Case = std::pair<std::string, std::string>;

}  // namespace

TEST_CASE("a way's tags say who may go forward and backward") {
    const std::vector<Case> cases{
        {"highway=residential", "oooo oooo"},
        {"highway=residential|oneway=yes", "oooo ---o"},
        {"highway=residential|oneway=-1", "---o oooo"},
        {"highway=residential|oneway=yes|oneway:bus=no", "oooo --oo"},
        {"highway=residential|oneway=reversible", "---o ---o"},
        {"highway=primary|junction=roundabout", "oooo ---o"},
        {"highway=motorway", "ooo- ----"},
        {"highway=motorway_link|oneway=no", "ooo- ooo-"},
        {"highway=trunk|motorroad=yes", "ooo- ooo-"},
        {"highway=residential|access=no|psv=yes", "--o- --o-"},
        {"highway=residential|access=private|foot=yes", "pppo pppo"},
        {"highway=residential|vehicle=no|motorcar=destination|hgv=no", "d-do d-do"},
        {"highway=residential|motor_vehicle=agricultural;delivery", "dddo dddo"},
        {"highway=residential|motor_vehicle:backward=no", "oooo ---o"},
        {"highway=residential|hgv:conditional=no @ (22:00-06:00)", "odoo odoo"},
        {"highway=residential|vehicle:conditional=no @ (weight>7.5)", "oddo oddo"},
        {"highway=primary|construction=primary", "dddd dddd"},
        {"highway=footway|access=yes", "---o ---o"},
        {"highway=footway|access=unknown", "---o ---o"},
        {"highway=pedestrian|motor_vehicle=delivery", "dddo dddo"},
        {"highway=busway", "--o- --o-"},
        {"highway=track", "dddo dddo"},
        {"highway=service|service=parking_aisle", "oddo oddo"},
        {"highway=service|area=yes", "---o ---o"}};
    for (const auto& [text, expected] : cases) {
        const network::Way way = read_way(tags_of(text)).value();
        CAPTURE(text);
        CHECK(letters(way.access[0]) + " " + letters(way.access[1]) == expected);
    }
    CHECK_FALSE(read_way(tags_of("highway=construction")));
}

TEST_CASE("a barrier's tags say who may pass") {
    const std::vector<Case> cases{{"barrier=bollard", "---o"},
                                  {"barrier=bollard|psv=yes", "--oo"},
                                  {"barrier=bollard|access=private", "---p"},
                                  {"barrier=gate|access=private", "pppp"},
                                  {"barrier=gate|locked=yes", "pppp"},
                                  {"barrier=something_new", "---o"}};
    for (const auto& [text, expected] : cases) {
        CAPTURE(text);
        CHECK(letters(read_barrier(tags_of(text)).value().access) == expected);
    }
    CHECK_FALSE(read_barrier(tags_of("barrier=lift_gate")));
    CHECK_FALSE(read_barrier(tags_of("barrier=kerb|kerb=lowered")));
    CHECK(read_barrier(tags_of("barrier=height_restrictor|maxheight=2"))->limits.height_m == 2);
}

TEST_CASE("a restriction binds the profiles that it does not except") {
    const auto banned = [](const std::string& text) {
        return read_turn_sign(tags_of("type=restriction|" + text)).banned;
    };
    CHECK(banned("restriction=no_left_turn") == network::motor_profiles);
    CHECK(banned("restriction=no_left_turn|except=psv;bicycle") ==
          (bit(Profile::car) | bit(Profile::truck)));
    CHECK(banned("restriction:hgv=no_right_turn") == bit(Profile::truck));
    CHECK(banned("restriction:conditional=no_u_turn @ (07:00-09:00)") == network::motor_profiles);
    CHECK(banned("restriction:bicycle=no_left_turn") == 0);
    CHECK(banned("restriction=no_right_turn_on_red") == 0);
    CHECK(read_turn_sign(tags_of("type=restriction:bus|restriction=only_left_turn")).only ==
          bit(Profile::bus));
}

TEST_CASE("limits are read with their units") {
    CHECK(*parse_kmh("30 mph") == Approx(48.28).margin(0.01));
    CHECK(parse_kmh("IR:urban") == 50);
    CHECK(parse_kmh("DE:zone:30") == 30);
    CHECK(parse_kmh("DE:rural") == 100);
    CHECK(parse_kmh("70; 50") == 50);
    CHECK_FALSE(parse_kmh("none"));
    CHECK_FALSE(parse_kmh("0"));
    CHECK(parse_tonnes("3,5 t") == 3.5F);
    CHECK(*parse_tonnes("12000 kg") == Approx(12));
    CHECK(*parse_metres("12'6\"") == Approx(3.81));
    CHECK_FALSE(parse_metres("default"));
    const auto way = read_way(tags_of("highway=primary|maxspeed=50|maxspeed:backward=30"));
    CHECK(way->limit_kmh == std::array{50.0F, 30.0F});
}

TEST_CASE("random tags give a sound network") {
    const std::array keys{"maxspeed",
                          "maxspeed:hgv",
                          "maxweight",
                          "maxheight",
                          "access",
                          "oneway",
                          "barrier",
                          "hgv:conditional",
                          "restriction:conditional",
                          "except",
                          "type"};
    const std::array bits{"0",    "9",           "999999999999999999999",
                          ".",    ",",           ";",
                          " ",    "'",           "\"",
                          ":",    "@",           "-",
                          "e",    "mph",         "kg",
                          "zone", "no",          "nan",
                          "\xff", "restriction", "GB"};
    Random random(1);
    for (int trial = 0; trial < 20'000; ++trial) {
        std::string text = "highway=primary";
        for (int tag = 0; tag < 3; ++tag) {
            text += std::string("|") + keys[random.below(keys.size())] + "=";
            for (int count = random.below(6); count > 0; --count)
                text += bits[random.below(bits.size())];
        }
        const Tags tags = tags_of(text);
        network::Network network{.ways = {read_way(tags).value()}, .junctions = {{}}};
        if (const auto barrier = read_barrier(tags)) network.barriers.push_back(*barrier);
        add_segment(network, {}, std::array<network::Coordinate, 2>{});
        CAPTURE(text);
        REQUIRE_FALSE(find_flaw(network));
        REQUIRE((read_turn_sign(tags).banned & bit(Profile::foot)) == 0);
    }
}

}  // namespace rahyab::osm
