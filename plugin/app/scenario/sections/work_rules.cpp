#include "plugin/app/scenario/sections/work_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/scenario/roster.hpp"
#include "plugin/app/scenario/sections/week.hpp"

namespace rahyab::scenario {
namespace {

Weekdays parse_service_days(std::string_view text, const Scenario& scenario) {
    const std::optional<Weekdays> days = parse_weekdays(text);
    if (!days) {
        throw BadWord(tr("days is '{}'; write every, odd, even or weekdays like 'mon thu'", text));
    }
    if (!scenario.calendar && *days != every_day) {
        throw BadWord(
            tr("days is '{}', so the scenario must say which day to plan, as 'day' in [calendar]",
               text));
    }
    return *days;
}

struct AllowedVehicles {
    std::vector<int> kinds;
    std::vector<VehicleNumber> only;
};

AllowedVehicles parse_vehicles(std::string_view text, const Scenario& scenario) {
    // A row of [fleet] for one truck is no kind, even if alike rows are planned as one.
    Names ids;
    Names listed;
    for (const auto* kinds : {&scenario.vehicles, &scenario.idle_kinds}) {
        for (const VehicleSpec& kind : *kinds) {
            ids.push_back(kind.names.empty() ? kind.type.id : "");
            listed = listed + (kind.names.empty() ? Names{kind.type.id} : kind.names);
        }
    }
    const tables::NameIndex known(ids);
    const auto is_name = [&](std::string_view name) {
        return known.find(name) || find_vehicle(name, scenario);
    };
    if (std::ranges::count(listed, text) == 0 && is_one_of(text, {"all", "any", "همه"})) return {};

    AllowedVehicles allowed;
    std::vector<VehicleNumber> singles;
    for (const std::string& part :
         is_name(text) ? Names{std::string(text)} : split_list_cell(text)) {
        for (const std::string& word : split_words(part, is_name(part) ? "" : " ")) {
            if (const std::optional<std::string> id = known.find(word)) {
                allowed.kinds.push_back(
                    static_cast<int>(std::ranges::find(ids, *id) - ids.begin()));
            } else if (const std::optional<VehicleNumber> single = find_vehicle(word, scenario)) {
                singles.push_back(*single);
            } else {
                throw BadWord(tr("vehicles names '{}', but the scenario has only: {}{}", word,
                                 list_words(listed), known.doubt_about(word)));
            }
        }
    }
    std::ranges::copy_if(singles, std::back_inserter(allowed.only), [&](VehicleNumber single) {
        return std::ranges::count(allowed.kinds, single.kind) == 0;
    });
    for (const VehicleNumber single : allowed.only) allowed.kinds.push_back(single.kind);
    std::ranges::sort(allowed.kinds);
    allowed.kinds.erase(std::unique(allowed.kinds.begin(), allowed.kinds.end()),
                        allowed.kinds.end());
    return allowed;
}

template <typename Parser>
tables::CellCheck check_by(Parser parse) {
    return [parse](std::string_view text) {
        try {
            parse(text);
            return true;
        } catch (const BadWord&) {
            return false;
        }
    };
}

Weekdays weekdays_or_throw(std::string_view text) {
    const std::optional<Weekdays> days = parse_weekdays(text);
    if (!days) throw BadWord(tr("'{}' is no weekday; write one like \"saturday\"", text));
    return *days;
}

Date date_or_throw(std::string_view text) {
    const std::optional<Date> date = parse_date(text);
    if (!date)
        throw BadWord(tr("'{}' is no date; write one like \"2026-12-20\" or \"1405/09/29\"", text));
    return *date;
}

model::Fuzzy read_amount(const Section& given, const std::string& dimension, model::Fuzzy spread) {
    const std::vector<double> corners = given.numbers(dimension);
    if (corners.size() == 1) return spread * corners[0];
    if (corners.size() != 3 || !std::ranges::is_sorted(corners)) {
        given.fail(dimension, tr("'{}' must be a number, or [least, likeliest, most]", dimension));
    }
    return {corners[0], corners[1], corners[2]};
}

std::optional<double> read_credibility(const Section& section) {
    const Setting& value = *section.find("credibility");
    if (value.kind != Setting::Kind::text) return section.number("credibility", {0, 1});
    if (value.text == "auto") return std::nullopt;
    section.fail("credibility", tr("'credibility' must be \"auto\" or a number from 0 to 1"));
}

model::Fuzzy read_spread(const Section& section) {
    const std::vector<double> ends = section.numbers("spread", {0, 100});
    if (ends.size() != 2 || ends[0] > 1 || ends[1] < 1) {
        section.fail("spread", tr("'spread' must be two factors around 1, such as [0.8, 1.3]"));
    }
    return {ends[0], 1, ends[1]};
}

}  // namespace

Keys work_rule_keys(WorkRules& rules, const Scenario& scenario) {
    const auto kinds = [&](std::string_view text) {
        AllowedVehicles allowed = parse_vehicles(text, scenario);
        rules.only = std::move(allowed.only);
        return allowed.kinds;
    };
    const auto days = [&](std::string_view text) { return parse_service_days(text, scenario); };
    return window_keys(rules.openings, scenario.day) +
           Keys{{"priority", as_whole(rules.priority, {0, std::numeric_limits<int>::max()})},
                {"vehicles", as_words(rules.vehicle_types, kinds)},
                {"days", as_words(rules.days, days)},
                {"per_week", as_visits_a_week(rules, scenario), Presence::implied}};
}

WordChecks word_checks(const Scenario& scenario) {
    const auto whole_within = [](double least, double most) {
        return [=](std::string_view text) {
            const double number = parse_number(text).value_or(-1);
            return number >= least && number <= most && number == std::floor(number);
        };
    };
    WordChecks checks{
        {"visits", whole_within(1, most_visits)},
        {"priority", whole_within(0, std::numeric_limits<int>::max())},
        {"side", check_by(parse_side)},
        {"vehicles", check_by([&](std::string_view text) { parse_vehicles(text, scenario); })}};
    // Without a day to plan, all rows are planned, and a column of days is reported as unused.
    if (scenario.calendar) checks["days"] = check_by(weekdays_or_throw);
    checks["per_week"] = [&scenario, fits = whole_within(1, 7)](std::string_view text) {
        return plans_a_week(scenario) && fits(text);
    };
    return checks;
}

KeyReader as_amounts(const Section& section, GivenAmounts& target, const Scenario& scenario) {
    target.resize(scenario.dimensions.size());
    return as_section(section, [&](const Section& given) {
        given.allow_only(scenario.dimensions);
        for (std::size_t index = 0; index < target.size(); ++index) {
            const std::string& name = scenario.dimensions[index];
            if (given.has(name))
                target[index] = read_amount(given, name, scenario.uncertainty.spread);
        }
    });
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
    const std::string key = name_key(text);
    return std::ranges::any_of(words, [&](auto word) { return name_key(word) == key; });
}

StopSide parse_side(std::string_view text) {
    if (is_one_of(text, {"either", "any", "both", "هر دو"})) return StopSide::either;
    if (is_one_of(text, {"kerb", "curb", "kerbside", "curbside"})) return StopSide::kerb;
    if (is_one_of(text, {"right", "راست"})) return StopSide::right;
    if (is_one_of(text, {"left", "چپ"})) return StopSide::left;
    throw BadWord(tr("side is '{}'; write either, kerb, right or left", text));
}

void read_calendar(const Section& section, Scenario& scenario) {
    Weekdays today;
    Calendar calendar;
    bool is_week = false;
    const bool has_days_off = !section.texts("days_off").empty();
    section.read(
        {{"date", as_words(scenario.date, date_or_throw)},
         {"day", as_words(today, weekdays_or_throw)},
         {"week", as_flag(is_week)},
         {"days_off", has_days_off ? as_words(calendar.days_off, weekdays_or_throw) : nullptr}});
    if (is_week) {
        scenario.calendar = calendar_of_week(section, calendar.days_off);
        return;
    }
    if (!scenario.date) section.require("day");
    if (scenario.date) {
        const Weekdays of_date = Weekdays().set(scenario.date->weekday());
        if (today.any() && today != of_date) {
            section.fail("day", tr("'day' is not the weekday of {}; leave it out",
                                   date_text(*scenario.date)));
        }
        today = of_date;
    }
    if (today.count() != 1)
        section.fail("day", tr("'day' must be one weekday, such as \"saturday\""));
    if ((today & calendar.days_off).any()) section.fail("day", tr("the day to plan is a day off"));
    while (!today[calendar.day]) ++calendar.day;
    scenario.calendar = calendar;
}

Keys uncertainty_keys(const Section& section, UncertaintySpec& spec) {
    return {{"credibility", by([&] { spec.credibility = read_credibility(section); })},
            {"spread", by([&] { spec.spread = read_spread(section); })},
            {"replays", as_whole(spec.replays, {1, 100'000})}};
}

}  // namespace rahyab::scenario
