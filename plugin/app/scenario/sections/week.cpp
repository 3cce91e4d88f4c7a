#include "plugin/app/scenario/sections/week.hpp"

namespace rahyab::scenario {

Calendar calendar_of_week(const Section& section, Weekdays days_off) {
    for (const char* key : {"day", "date"}) {
        section.forbid(key, tr("cannot stand beside week = true, which plans every working day"));
    }
    if (days_off.all()) section.fail("days_off", tr("every day is a day off"));
    Calendar calendar{.days_off = days_off, .span = Span::week};
    while (days_off[calendar.day]) ++calendar.day;
    return calendar;
}

KeyReader as_visits_a_week(WorkRules& rules, const Scenario& scenario) {
    return [&](const Values& values, std::string_view key) {
        if (!plans_a_week(scenario)) {
            if (!values.has(key)) return;
            return values.refuse(key, tr("per_week needs week = true in [calendar]"));
        }
        if (values.has("days")) rules.per_week = 0;
        rules.per_week = values.whole(key, {1, 7}).value_or(rules.per_week);
        const std::size_t days = (rules.days & ~scenario.calendar->days_off).count();
        if (days == 0) {
            values.refuse("days", tr("days names only days off; add a working day"));
        } else if (static_cast<std::size_t>(rules.per_week) > days) {
            values.refuse(key, tr("per_week is {}, but 'days' and 'days_off' leave only {}",
                                  rules.per_week, counted(days, "{} day", "{} days")));
        }
    };
}

void refuse_beside_week(const Section& root, const Scenario& scenario) {
    if (!plans_a_week(scenario)) return;
    const std::string why = tr("cannot be combined with week = true; study one 'day' for it");
    root.forbid("transfer_candidates", why);
    if (scenario.objective.compare_least_time) {
        root.section("objective")->forbid("compare_least_time", why);
    }
    if (!scenario.uncertainty.credibility) {
        root.section("uncertainty")
            ->fail("credibility", tr("credibility = \"auto\" cannot be combined with week = true; "
                                     "give a number, such as the one chosen for a busy 'day'"));
    }
}

}  // namespace rahyab::scenario
