// Expected meanings are those of the OpenStreetMap wiki's pages on each key.
#include "osm/tags.hpp"

#include <string>

#include "routing/base/random.hpp"
#include "routing/network/graph/ruling.hpp"
#include "routing/network/store/soundness.hpp"
#include "tests/support/catch.hpp"

namespace rahyab::osm {
namespace {

using network::Occasion;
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

constexpr std::array all{Profile::car, Profile::truck, Profile::bus, Profile::foot};
constexpr int saturday = 0;
constexpr int monday = 2;
constexpr int friday = 6;

/// One street with the tags, which ends at a node with those of `node`.
network::Network street_with(const std::string& text, const std::string& node = "") {
    Unread unread;
    network::Network network{.ways = {read_way(tags_of(text), unread).value()}, .junctions = {{}}};
    if (const auto barrier = read_barrier(tags_of(node), unread)) {
        network.barriers = {*barrier};
        network.junctions[0].barrier = 0;
    }
    add_segment(network, {}, std::array<network::Coordinate, 2>{});
    return network;
}

/// (o)pen, (d)estination, (p)rivate or closed (-).
char letter(network::Access access) {
    return "odp-"[static_cast<int>(access)];
}

/// For car, truck, bus and foot: forward, and then backward.
std::string letters(const std::string& text, const Occasion& when = {}) {
    const network::Network network = street_with(text);
    std::string found;
    for (const int street : {0, 1}) {
        if (street == 1) found += ' ';
        for (const Profile one : all)
            found += letter(access_to(network, street, usual_vehicle(one), when));
    }
    return found;
}

std::string node_letters(const std::string& text, const Occasion& when = {}) {
    const network::Network network = street_with("highway=residential", text);
    std::string found;
    for (const Profile one : all)
        found += letter(access_through(network, 0, usual_vehicle(one), when));
    return found;
}

char for_truck(const std::string& text, float tonnes, const Occasion& when = {}) {
    network::Vehicle truck = usual_vehicle(Profile::truck);
    truck.size.tonnes = tonnes;
    return letter(access_to(street_with("highway=residential|" + text), 0, truck, when));
}

Occasion at(double hour, std::optional<int> weekday = {}) {
    return {weekday, hour * 3600, hour * 3600};
}

/// For car, truck and bus: (n)o, (o)nly or free (-).
std::string turn_letters(const std::string& text, const Occasion& when = {}) {
    Unread unread;
    const std::string whole = text.starts_with("type") ? text : "type=restriction|" + text;
    const TurnSign sign = read_turn_sign(tags_of(whole), unread);
    std::string found;
    for (const Profile one : {Profile::car, Profile::truck, Profile::bus}) {
        const auto is_bound = [&](const Bound& bound) {
            return binds({.profiles = bound.profiles, .rules = bound.rules}, usual_vehicle(one),
                         when);
        };
        found += is_bound(sign.banned) ? 'n' : (is_bound(sign.only) ? 'o' : '-');
    }
    return found;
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
        {"highway=residential|vehicle=no|motorcar=destination|hgv=no", "d--o d--o"},
        {"highway=residential|motor_vehicle=agricultural;delivery", "dddo dddo"},
        {"highway=residential|motor_vehicle:backward=no", "oooo ---o"},
        {"highway=residential|hgv:conditional=no @ (22:00-06:00)", "o-oo o-oo"},
        {"highway=residential|vehicle:conditional=no @ (weight>7.5)", "o--o o--o"},
        {"highway=primary|construction=primary", "dddd dddd"},
        {"highway=footway|access=yes", "---o ---o"},
        {"highway=footway|access=unknown", "---o ---o"},
        {"highway=pedestrian|motor_vehicle=delivery", "dddo dddo"},
        {"highway=busway", "--o- --o-"},
        {"highway=track", "dddo dddo"},
        {"highway=service|service=parking_aisle", "oddo oddo"},
        {"highway=service|area=yes", "---o ---o"},
        {"highway=trunk", "oood oood"},
        {"highway=trunk|access=yes|sidewalk=no", "oood oood"},
        {"highway=trunk|sidewalk=right", "oooo oooo"},
        {"highway=trunk_link|foot=yes", "oooo oooo"}};
    for (const auto& [text, expected] : cases) {
        CAPTURE(text);
        CHECK(letters(text) == expected);
    }
    Unread unread;
    CHECK_FALSE(read_way(tags_of("highway=construction"), unread));
}

TEST_CASE("the narrower vehicle wins, then the direction, then the condition") {
    const std::vector<Case> cases{
        {"motor_vehicle=no|motorcar=yes", "o--o o--o"},
        {"motorcar=no|hgv=yes", "-o-o -o-o"},
        {"access:hgv=no", "o-oo o-oo"},
        {"psv=yes|school_bus=no", "oo-o oo-o"},
        {"vehicle=no|school_bus=designated", "--oo --oo"},
        {"motor_vehicle=official", "pppo pppo"},
        {"access=restricted", "pppp pppp"},
        {"motor_vehicle=Privat", "dddo dddo"},
        {"hgv=yes|vehicle:forward=no", "-o-o oooo"},
        {"hgv:forward=yes|hgv:conditional=no @ (weight>5)", "oooo o-oo"},
        {"hgv=no|hgv:conditional=yes @ (weight<20); destination @ (length>7)", "odoo odoo"},
        {"maxweight:forward=3.5", "o--o oooo"},
        {"maxweight=3.5|maxweight:backward=none", "o--o oooo"},
        {"maxweight=3.5|maxweight:bus=none", "o-oo o-oo"},
        {"maxweight=3.5|maxweight:hgv=20", "oo-o oo-o"},
        {"maxweight:psv:backward=5", "oooo oo-o"},
        {"maxheight=none|maxheight:physical=3.3", "o-oo o-oo"},
        {"maxheight=250", "o--o o--o"},
        {"maxlength:hgv=6", "o-oo o-oo"},
        {"maxaxleload=6", "o--o o--o"},
        {"width=2", "o--o o--o"},
        {"width=4|est_width=2", "oooo oooo"},
        {"width=narrow|est_width=1.5", "---o ---o"},
        {"smoothness=very_horrible", "---o ---o"},
        {"maxweight=7.5|maxweight:conditional=none @ destination", "oddo oddo"},
        {"maxweight=7.5|maxweight:conditional=10 @ delivery", "o--o o--o"},
        {"maxweight=7.5|maxweight:conditional=none @ permit_holder", "o--o o--o"},
        {"maxweight=7.5|maxweight:conditional=none @ destination|maxheight=3", "o--o o--o"},
        {"oneway=yes|bus:backward=designated", "oooo --oo"},
        {"oneway=yes|bus=designated", "oooo ---o"},
        {"oneway=-1|busway:left=opposite_lane", "--oo oooo"},
        {"oneway=yes|psv=opposite_lane", "oooo --oo"},
        {"oneway=yes|lanes:psv:backward=1", "oooo --oo"},
        {"oneway=yes|oneway:motorcar=no", "oooo o--o"},
        {"oneway=yes;no", "oooo ---o"},
        {"oneway:foot=yes", "oooo ooo-"},
        {"motor_vehicle:conditional=no @ wet", "---o ---o"},
        {"motor_vehicle=no|motor_vehicle:conditional=yes @ (sunrise-sunset)", "---o ---o"},
        {"motor_vehicle:conditional=no @ hazmat", "oooo oooo"},
        {"motor_vehicle:conditional=no @ (2016 Apr 25 - 2016 Sep 26)", "oooo oooo"},
        {"motor_vehicle:conditional=no @ (2016 Apr 25 - 2096 Sep 26)", "---o ---o"}};
    for (const auto& [text, expected] : cases) {
        CAPTURE(text);
        CHECK(letters("highway=residential|" + text) == expected);
    }
}

TEST_CASE("a truck is goods up to 3.5 t and hgv above, and conditions go by its own weight") {
    CHECK(for_truck("hgv=no", 3.5) == 'o');
    CHECK(for_truck("hgv=no", 3.6F) == '-');
    CHECK(for_truck("goods=no", 3) == '-');
    CHECK(for_truck("goods=no", 12) == '-');
    CHECK(for_truck("goods=no|hgv=yes", 12) == 'o');
    CHECK(for_truck("vehicle=no|goods=yes", 12) == '-');
    CHECK(for_truck("vehicle=no|hgv=delivery", 3) == 'd');
    CHECK(for_truck("maxweight:hgv=2.8", 3) == '-');
    CHECK(for_truck("access:conditional=no @ (weight>26)", 26) == 'o');
    CHECK(for_truck("access:conditional=no @ (weight>=26 t)", 26) == '-');
    CHECK(for_truck("access:conditional=no @ (axleload>7)", 12) == '-');
}

TEST_CASE("hours and weekdays are held against the clock, and what is unknown counts against") {
    struct Row {
        std::string condition;
        Occasion when;
        bool holds_surely = false;
        bool holds_perhaps = false;
    };
    const std::vector<Row> rows{
        {"07:00-19:00", at(7), true, true},
        {"07:00-19:00", at(19), false, false},
        {"07:00-19:00", {{}, 6 * 3600, 8 * 3600}, false, true},
        {"07:00-19:00", {{}, 6 * 3600, 7 * 3600}, false, false},
        {"7.30 - 9, 15-17", at(16), true, true},
        {"۰۷:۰۰-۱۹:۰۰", at(20), false, false},
        {"22:00-06:00", at(2), true, true},
        {"Mo-Fr 07:00-19:00", at(10), false, true},
        {"Mo-Fr 07:00-19:00", at(20), false, false},
        {"Mo-Fr 07:00-19:00", at(10, saturday), false, false},
        {"Mo-Fr", {monday}, true, true},
        {"Sa-We 06:30-17:00; Th 06:30-13:00", at(14, monday), true, true},
        {"Sa-We 06:30-17:00; Th 06:30-13:00", at(14, 5), false, false},
        {"Sa-We 06:30-17:00; Th 06:30-13:00", at(10, friday), false, false},
        {"Fr 22:00-06:00", at(2, saturday), true, true},
        {"Fr 22:00-06:00", at(2, friday), false, false},
        {"Sa", at(26, friday), true, true},
        {"Mo-Su 06:00-22:00; Fr 08:00-12:00", at(15, friday), false, false},
        {"Mo-Su 06:00-22:00; Fr off", at(15, friday), false, false},
        {"Mo-Fr 07:00-09:00; Mo-Fr 16:00-18:00", at(8, monday), false, true},
        {"Mo-Fr 07:00-09:00, Sa 10:00-12:00", at(11, saturday), true, true},
        {"Mo-Su 07:00-09:00; PH off", at(8, monday), true, true},
        {"Mo-Su 07:00-09:00; PH off", at(8), false, true},
        {"PH", at(8), false, true},
        {"Su,PH 07:00-20:00", at(8, monday), false, false},
        {"Apr 15-Sep 30 08:00-18:00", at(12), false, true},
        {"Apr-Sep 08:00-18:00", at(20), false, false},
        {"Mo[1] 08:00-18:00", at(12, monday), false, true},
        {"07:30-19:00 AND weight>7.5", at(12), true, true},
        {"(07:30-19:00) and (weight>20)", at(12), false, false},
        {"07:30-19:00 AND snow", at(12), false, true},
        {"07:30-19:00 AND snow", at(20), false, false},
        {"when the school is open", at(3, friday), false, true}};
    for (const Row& row : rows) {
        CAPTURE(row.condition, row.when.from);
        for (const std::string& text : {"(" + row.condition + ")", row.condition}) {
            CHECK((for_truck("hgv:conditional=no @ " + text, 12, row.when) == '-') ==
                  row.holds_perhaps);
            CHECK((for_truck("hgv=no|hgv:conditional=yes@" + text, 12, row.when) == 'o') ==
                  row.holds_surely);
        }
    }
}

TEST_CASE("one-way streets, limits and speeds may go by the hour") {
    const std::string tidal =
        "highway=primary|oneway=reversible|oneway:conditional=yes @ (06:00-12:00); -1 @ "
        "(14:00-20:00)";
    CHECK(letters(tidal, at(7)) == "oooo ---o");
    CHECK(letters(tidal, at(13)) == "---o ---o");
    CHECK(letters(tidal, at(15)) == "---o oooo");
    const std::string by_day =
        "highway=primary|oneway:conditional=yes @ (07:20-20:00)|oneway:bus=no";
    CHECK(letters(by_day, at(10)) == "oooo --oo");
    CHECK(letters(by_day, at(7)) == "oooo oooo");
    CHECK(for_truck("maxweight:conditional=3.5 @ (06:00-22:00)", 12, at(10)) == '-');
    CHECK(for_truck("maxweight:conditional=3.5 @ (06:00-22:00)", 12, at(23)) == 'o');
    CHECK(letters("highway=pedestrian|vehicle:conditional=delivery @ (06:00-11:00)", at(7)) ==
          "dddo dddo");

    const network::Network road = street_with(
        "highway=primary|maxspeed=70|maxspeed:backward=60|maxspeed:bus=40|"
        "maxspeed:conditional=30 @ (22:00-06:00)");
    const auto limit = [&](int street, Profile profile, const Occasion& when) {
        return ruling_on(road, street, usual_vehicle(profile), when).limit_kmh;
    };
    CHECK(limit(0, Profile::car, at(12)) == 70);
    CHECK(limit(1, Profile::car, at(12)) == 60);
    CHECK(limit(0, Profile::bus, at(12)) == 40);
    CHECK(limit(0, Profile::car, at(23)) == 30);
    CHECK(limit(0, Profile::car, {}) == 30);
}

TEST_CASE("a node's tags say who may pass") {
    const std::vector<Case> cases{{"barrier=bollard", "---o"},
                                  {"barrier=bollard|psv=yes", "--oo"},
                                  {"barrier=bollard|access=private", "---p"},
                                  {"barrier=gate|access=private", "pppp"},
                                  {"barrier=gate|locked=yes", "pppp"},
                                  {"barrier=something_new", "---o"},
                                  {"barrier=lift_gate", "oooo"},
                                  {"barrier=bump_gate", "oooo"},
                                  {"barrier=kerb|kerb=lowered", "oooo"},
                                  {"barrier=height_restrictor|maxheight=2", "o--o"},
                                  {"barrier=gate|width=2.2", "o--o"},
                                  {"maxweight:backward=5", "o--o"},
                                  {"motor_vehicle=no", "---o"},
                                  {"highway=crossing|motor_vehicle=no|width=1", "oooo"}};
    for (const auto& [text, expected] : cases) {
        CAPTURE(text);
        CHECK(node_letters(text) == expected);
    }
    const std::string gate = "barrier=gate|vehicle:conditional=no @ (20:00-06:00)";
    CHECK(node_letters(gate, at(12)) == "oooo");
    CHECK(node_letters(gate, at(21)) == "---o");
}

TEST_CASE("a restriction binds the profiles that it does not except, at its hours") {
    CHECK(turn_letters("restriction=no_left_turn") == "nnn");
    CHECK(turn_letters("restriction=no_left_turn|except=psv;bicycle") == "nn-");
    CHECK(turn_letters("restriction=no_left_turn|except=motorcar") == "-nn");
    CHECK(turn_letters("restriction:hgv=no_right_turn") == "-n-");
    CHECK(turn_letters("restriction:bicycle=no_left_turn") == "---");
    CHECK(turn_letters("restriction=no_right_turn_on_red") == "---");
    CHECK(turn_letters("type=restriction:bus|restriction=only_left_turn") == "--o");
    CHECK(turn_letters("restriction:conditional=no_u_turn @ (weight>7.5)") == "-nn");
    for (const std::string text : {"restriction:conditional=no_u_turn @ (07:00-09:00)",
                                   "restriction=no_u_turn|hour_on=07:00|hour_off=09:00:00"}) {
        CHECK(turn_letters(text) == "nnn");
        CHECK(turn_letters(text, at(8)) == "nnn");
        CHECK(turn_letters(text, at(12)) == "---");
    }
    CHECK(turn_letters("restriction=no_u_turn|hour_on=7.00 - 17.00|hour_off=9.00 - 19.00",
                       at(12)) == "nnn");
    CHECK(turn_letters("restriction=no_left_turn|restriction:hgv:conditional=none @ (06:00-08:00)",
                       at(7)) == "n-n");
}

TEST_CASE("what cannot be read is listed, and both names are kept") {
    Unread unread;
    const auto way = read_way(tags_of("highway=primary|maxweight=heavy|maxheight=default|oneway=x|"
                                      "hgv:conditional=no @ wet|name:fa=آزادی|name:en=Azadi"),
                              unread);
    CHECK(unread.limits == std::vector<std::string>{"maxweight=heavy"});
    CHECK(unread.conditions == std::vector<std::string>{"hgv:conditional=no @ wet"});
    CHECK(unread.values == std::vector<std::string>{"oneway=x"});
    CHECK(way->name == "آزادی");
    CHECK(way->name_en == "Azadi");
}

TEST_CASE("limits are read with their units") {
    CHECK(*parse_kmh("30 mph") == Approx(48.28).margin(0.01));
    CHECK(parse_kmh("IR:urban") == 50);
    CHECK(parse_kmh("DE:zone:30") == 30);
    CHECK(parse_kmh("DE:rural") == 100);
    CHECK(parse_kmh("70; 50") == 50);
    CHECK(parse_kmh("none") == network::no_limit);
    CHECK_FALSE(parse_kmh("0"));
    CHECK(parse_tonnes("3,5 t") == 3.5F);
    CHECK(*parse_tonnes("12000 kg") == Approx(12));
    CHECK(*parse_metres("12'6\"") == Approx(3.81));
    CHECK(parse_metres("default") == network::no_limit);
    for (const char* text :
         {"3.5 tons", "3.5T", "3,500", "3500", "3.500 kg", "۳٫۵ تن", "7,716 lbs"}) {
        CAPTURE(text);
        CHECK(parse_tonnes(text).value_or(0) == Approx(3.5).margin(0.001));
    }
    for (const char* text : {"2.5 meters", "2,5m", "2m50", "۲.۵", "2.5 - 3 m", "ca. 2.5", "2.50 mt",
                             "8'2.4", "8 ft 2.4 in", "8’2.4”", "8' 2.4''", "250 cm"}) {
        CAPTURE(text);
        CHECK(parse_metres(text).value_or(0) == Approx(2.5).margin(0.001));
    }
    for (const char* text : {"narrow", "2 lanes", "-1", "1.2.3", ""})
        CHECK_FALSE(parse_metres(text));
    const network::Network road = street_with("highway=primary|maxspeed=50|maxspeed:backward=30");
    CHECK(road.ways[0].limit_kmh == std::array{50.0F, 30.0F});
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
    const std::array bits{"0",       "9",           "999999999999999999999",
                          ".",       ",",           ";",
                          " ",       "'",           "\"",
                          ":",       "@",           "-",
                          "e",       "mph",         "kg",
                          "zone",    "no",          "nan",
                          "\xff",    "restriction", "GB",
                          "(",       ")",           "Mo",
                          "PH",      "off",         "Apr",
                          "24:00",   "48",          " AND ",
                          "weight>", "[",           "no @ "};
    Random random(1);
    for (int trial = 0; trial < 20'000; ++trial) {
        std::string text = "highway=primary";
        for (int tag = 0; tag < 3; ++tag) {
            text += std::string("|") + keys[random.below(keys.size())] + "=";
            for (int count = random.below(8); count > 0; --count)
                text += bits[random.below(bits.size())];
        }
        CAPTURE(text);
        REQUIRE_FALSE(find_flaw(street_with(text, text)));
        Unread unread;
        REQUIRE((read_turn_sign(tags_of(text), unread).banned.profiles & bit(Profile::foot)) == 0);
    }
}

}  // namespace rahyab::osm
