#include <fmt/format.h>

#include "plugin/app/scenario/sections/root.hpp"
#include "plugin/app/scenario/sections/stops.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace rahyab;
using namespace rahyab::scenario;

namespace {

/// The one stop of a table, under a [stops] section with these keys.
Work read_one_stop(const std::string& keys, const std::string& columns, const std::string& cells) {
    const Scratch folder;
    folder.write("bins.csv", fmt::format("lon,lat,kg{}\n50.8,28.9,10{}\n", columns, cells));
    const std::string text = R"(network = "bins.csv"
depots = { id = "yard", at = [50.8, 28.9] }
vehicles = [{ id = "big", capacity = { kg = 9 } }, { id = "small", capacity = { kg = 1 } }]
calendar = { day = "monday" }
[stops]
file = "bins.csv"
)";
    const Scenario scenario = parse_scenario(text + keys, folder / "day.toml");
    Warnings warnings;
    return read_stops({scenario, {50, 28, 51, 29}, warnings}).at(0);
}

const std::string every_key = R"(open = "07:00"
close = "09:30"
priority = 3
vehicles = "small"
days = "mon thu"
service_min = 1.5
visits = 2
gap_min = 45
side = "left"
skip_cost = 12
)";
const std::string every_column =
    ",open,close,priority,vehicles,days,service_min,visits,gap_min,side,skip_cost";

}  // namespace

TEST_CASE("a rule means the same as a key of the section and as a cell of the row") {
    const WorkRules by_keys = read_one_stop(every_key, "", "").rules;
    const WorkRules by_blanks = read_one_stop(every_key, every_column, ",,,,,,,,,,").rules;
    const WorkRules by_cells =
        read_one_stop("", every_column, ",7:00,9:30,3,small,mon thu,1.5,2,45,left,12").rules;
    for (const WorkRules& rules : {by_keys, by_blanks, by_cells}) {
        CHECK(rules.openings.at(0).open == 25'200);
        CHECK(rules.openings.at(0).close == 34'200);
        CHECK(rules.priority == 3);
        CHECK(rules.vehicle_types == std::vector{1});
        CHECK(rules.days == Weekdays("0100100"));
        CHECK(rules.service_seconds == 90);
        CHECK(rules.visits == 2);
        CHECK(rules.gap_seconds == 2700);
        CHECK(rules.side == StopSide::left);
        CHECK(rules.skip_cost == 12);
    }
}

TEST_CASE("a cell replaces its own key and no other") {
    const WorkRules rules = read_one_stop(every_key, ",close,vehicles", ",8:00,all").rules;
    CHECK(rules.openings.at(0).open == 25'200);
    CHECK(rules.openings.at(0).close == 28'800);
    CHECK(rules.vehicle_types.empty());
    CHECK(rules.priority == 3);
}

TEST_CASE("one range refuses a key by its line and a cell by its row") {
    CHECK_THROWS_WITH(read_one_stop("visits = 25", "", ""),
                      mentions("line 7, in [stops]: 'visits' must be at most 24"));
    CHECK_THROWS_WITH(read_one_stop("", ",visits", ",25"),
                      mentions("row 2: visits is 25; write 1 to 24"));
}
