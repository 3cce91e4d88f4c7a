#include "geodata/base/words.hpp"
#include "plugin/app/scenario/roster.hpp"
#include "plugin/app/scenario/sections/root.hpp"
#include "routing/base/random.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace rahyab;
using namespace rahyab::scenario;

namespace {

constexpr double hour = 3600;

constexpr std::string_view rich_scenario = R"(network = "any"
dem = ["any"]
max_snap_m = 80
[[depots]]
id = "yard"
at = [50.8, 28.9]
[[disposal_sites]]
id = "tip"
at = [50.9, 28.9]
open = "23:00"
close = 03:00:00
[[vehicles]]
id = "big"
count = 2
capacity = { m3 = 9, t = 5 }
shift = ["22:00", "04:00"]
break = { minutes = 20, between = ["00:30", "01:30"] }
[[vehicles]]
id = "small one"
capacity = { t = 1 }
shift = ["22:00", "02:00"]
disposal_sites = ["tip"]
[calendar]
day = "saturday"
days_off = ["friday"]
[uncertainty]
credibility = "auto"
spread = [0.8, 1.5]
[[stops]]
file = "any"
columns = { t = "weight" }
demand = { m3 = [1, 2, 3] }
vehicles = ["small one"]
side = "kerb"
[streets]
ways = [1, -2]
per_km = { t = 0.4 }
households = { file = "any" }
days = "even"
[objective]
weights = { money = 1, litres = 2 }
[transfer_candidates]
file = "any"
)";

struct Reader {
    Scratch folder;
    Reader() { folder.write("any", ""); }

    Scenario operator()(std::string_view text, const std::vector<Override>& changes = {}) const {
        return parse_scenario(text, folder / "day.toml", changes);
    }
};

std::string mutated(Random& random) {
    static const std::vector<std::string> lines = split_words(rich_scenario, "\n");
    static const std::vector<std::string> values = split_words(
        R"(0|-1|1e308|nan|inf|9999999999|0.5|""|"x"|"47:59"|true|[]|[[]]|[1]|[{}]|{}|{ a = 1 }|)"
        R"(["a", 1]|[0, 0, 0]|1979-05-27|1979-05-27T07:32:00Z|"\u0000"|"odd")",
        "|");
    std::vector<std::string> changed = lines;
    for (int change = random.between(1, 3); change > 0; --change) {
        std::string& line = changed[random.below(changed.size())];
        const int kind = random.below(5);
        if (kind == 0) {
            line = random.chance(0.5) ? "" : lines[random.below(lines.size())];
        } else if (kind == 1 && !line.empty()) {
            line[random.below(line.size())] = static_cast<char>(random.below(256));
        } else {
            const std::size_t equals = random.chance(0.7) ? line.find('=') : line.rfind('=');
            const std::string closing = equals == line.find('=') ? "" : "}";
            line.resize(std::min(equals, line.size()));
            line.append("= ").append(values[random.below(values.size())]).append(closing);
        }
    }
    std::string text;
    for (const std::string& line : changed) text += line + '\n';
    return text;
}

}  // namespace

TEST_CASE("the small hours of a night shift belong to the same night") {
    const Scenario scenario = Reader()(rich_scenario);
    const model::VehicleType& big = scenario.vehicles[0].type;
    CHECK(big.shift.close == 28 * hour);
    CHECK(big.driver_break->window.open == 24.5 * hour);
    const model::Hours hours = hours_during(scenario.sites[1].openings, shifts_of(scenario));
    CHECK(hours.open == 23 * hour);
    CHECK(hours.close == 27 * hour);
    CHECK(scenario.day.window(1 * hour, {})->open == 25 * hour);
    CHECK(scenario.day.window({}, 2 * hour)->close == 26 * hour);
    CHECK(scenario.day.window(18 * hour, 23 * hour)->open == 18 * hour);
    CHECK_FALSE(scenario.day.window(23.5 * hour, 23 * hour));
    CHECK_FALSE(WorkingDay{6 * hour, 14 * hour}.window(10 * hour, 2 * hour));
}

TEST_CASE("the weight is found among the dimensions, and a missing one does not limit") {
    const Scenario scenario = Reader()(rich_scenario);
    CHECK(scenario.dimensions == std::vector<std::string>{"m3", "t"});
    CHECK(scenario.weight_dimension == 1);
    CHECK(scenario.vehicles[0].street.fuel.body.payload_kg == 5000);
    CHECK(scenario.vehicles[1].type.capacity[0] == model::never);
    CHECK(scenario.stops[0].rules.vehicle_types == std::vector{1});
    CHECK(scenario.streets[0].per_km[1]->high == Approx(0.6));
}

TEST_CASE("waste gathers from one service day to the next, over days off too") {
    const Weekdays friday = *parse_weekdays("Friday");
    const auto gathered = [&](int day, std::string_view days) {
        return Calendar{day, friday}.days_gathered(*parse_weekdays(days));
    };
    constexpr int saturday = 0, sunday = 1, monday = 2;
    CHECK(gathered(saturday, "every") == 2);
    CHECK(gathered(sunday, "every") == 1);
    CHECK(gathered(saturday, "even") == 3);
    CHECK(gathered(monday, "زوج") == 2);
    CHECK(gathered(sunday, "even") == 0);
    CHECK(gathered(sunday, "odd") == 3);
    CHECK(gathered(monday, "mon fri") == 7);
    CHECK(parse_weekdays("سه شنبه") == parse_weekdays("tue"));
    CHECK_FALSE(parse_weekdays("mon, someday"));
}

TEST_CASE("a varied key changes one section by its id, or else all of them") {
    const Reader read;
    const Scenario one = read(rich_scenario, {{"vehicles.big.capacity.t", "7"}});
    CHECK(one.vehicles[0].type.capacity[1] == 7);
    CHECK(one.vehicles[1].type.capacity[1] == 1);
    const Scenario all = read(rich_scenario, {{"vehicles.count", "9"}, {"calendar.day", "sun"}});
    CHECK(all.vehicles[0].type.count == 9);
    CHECK(all.vehicles[1].type.count == 9);
    CHECK(all.calendar->day == 1);
    CHECK_THROWS_AS(read(rich_scenario, {{"max_snap_m.x", "1"}}), std::invalid_argument);
}

TEST_CASE("a slip of the pen finds the key that was meant") {
    const std::vector<std::string> known{"id", "at", "open", "capacity", "unload_minutes"};
    CHECK(nearest_word("capcity", known) == "capacity");
    CHECK(nearest_word("OPEN", known) == "open");
    CHECK(nearest_word("unload", known) == "unload_minutes");
    CHECK(edit_distance("kitten", "sitting") == 3);
    CHECK(edit_distance("shfit", "shift") == 1);
}

TEST_CASE("a damaged scenario is read, or refused with the file's name") {
    const Reader read;
    Random random(1);
    int refused = 0;
    constexpr int trials = 3000;
    for (int trial = 0; trial < trials; ++trial) {
        const std::string text = mutated(random);
        CAPTURE(text);
        try {
            const Scenario scenario = read(text);
            REQUIRE_FALSE(scenario.vehicles.empty());
        } catch (const std::invalid_argument& error) {
            REQUIRE(std::string_view(error.what()).find("day.toml") != std::string_view::npos);
            ++refused;
        }
    }
    CHECK(refused > trials / 2);
    CHECK(refused < trials);
}

TEST_CASE("endless nesting is refused before it can exhaust the stack") {
    std::string key = "a";
    for (int part = 0; part < 200'000; ++part) key += ".a";
    CHECK_THROWS_AS(Reader()(key + " = 1"), std::invalid_argument);
    CHECK_THROWS_AS(Reader()("a = " + std::string(200'000, '[')), std::invalid_argument);
}
