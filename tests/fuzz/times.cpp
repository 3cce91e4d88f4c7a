// What a cell may hold: times, dates, numbers, angles and weekdays.
#include <cmath>

#include "geodata/base/angles.hpp"
#include "geodata/base/moments.hpp"
#include "geodata/base/time.hpp"
#include "geodata/base/words.hpp"
#include "plugin/app/base/weekdays.hpp"
#include "plugin/app/scenario/keys/typed_toml.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace rahyab;

void try_input(std::string_view bytes) {
    const std::optional<double> clock = parse_clock(bytes);
    const std::optional<Moment> moment = parse_moment(bytes);
    if (clock) expect(moment && moment->seconds == *clock, "a clock time is a moment");
    if (moment) {
        expect(moment->seconds >= 0 && moment->seconds <= 2 * seconds_per_day,
               "a time lies within two days");
    }
    if (clock && *clock < seconds_per_day) {
        expect(std::abs(parse_clock(clock_text(*clock)).value_or(-60) - *clock) <= 30,
               "a time is read back as it is shown");
    }
    if (const auto seconds = parse_duration(bytes))
        expect(seconds == clock, "a duration is a time");

    for (const DecimalMark mark : {DecimalMark::point, DecimalMark::comma, DecimalMark::mixed}) {
        expect(std::isfinite(parse_number(bytes, mark).value_or(0)), "a number is finite");
    }
    if (const auto angle = parse_angle(bytes)) {
        expect(std::isfinite(angle->degrees), "an angle is finite");
    }
    if (const auto pair = parse_angle_pair(bytes)) {
        expect(std::isfinite((*pair)[0].degrees) && std::isfinite((*pair)[1].degrees),
               "a position is finite");
        expect(!parse_number(bytes), "one number is no position");
    }
    if (const auto days = parse_weekdays(bytes)) expect(days->any(), "a list of days has one");

    expect(split(scenario::as_strict_toml(bytes), "\n").size() == split(bytes, "\n").size(),
           "a scenario's lines keep their numbers");
}
