#include "plugin/app/week/given_week.hpp"

#include <algorithm>

#include "plugin/app/week/service_days.hpp"
#include "routing/base/error.hpp"

namespace rahyab::week {
namespace {

struct Listed {
    Weekdays days;
    std::size_t last_day = 0;  ///< In WeekJob::days.
    std::string last_vehicle;
};

std::vector<Listed> listed_days(const WeekJob& week, const std::vector<build::GivenPlan>& plans) {
    std::vector<Listed> listed(week.chores.size());
    for (std::size_t day = 0; day < plans.size(); ++day) {
        const dispatch::Weekday& weekday = week.week.days[day];
        for (std::size_t route = 0; route < plans[day].days.size(); ++route) {
            for (const auto& entry : plans[day].days[route].itinerary.entries) {
                if (entry.kind != model::CallKind::task) continue;
                Listed& own = listed[weekday.chore_of[entry.index]];
                own = {own.days.set(weekday.number), day, plans[day].vehicle_names[route]};
            }
        }
    }
    return listed;
}

Weekdays filled_up(Weekdays listed, const std::vector<Weekdays>& choices) {
    const Weekdays nearest =
        std::ranges::max(choices, {}, [&](Weekdays days) { return (days & listed).count(); });
    for (int day = 0; day < dispatch::days_in_week && listed.count() < nearest.count(); ++day) {
        if (nearest[day]) listed.set(day);
    }
    return listed;
}

std::optional<scenario::Reason> fault_of(Weekdays listed, const scenario::WorkRules& rules,
                                         const std::vector<Weekdays>& choices,
                                         const scenario::Calendar& calendar) {
    const auto visits = static_cast<int>(listed.count());
    if (rules.per_week == 0 || visits < rules.per_week) return std::nullopt;
    if (visits > rules.per_week) {
        return scenario::Reason{"too_many_days", tr("It is served on {}, but per_week is {}",
                                                    days_text(listed), rules.per_week)};
    }
    if (std::ranges::count(choices, listed) > 0 ||
        std::ranges::count(calendar.choices(rules.days, rules.per_week), listed) > 0) {
        return std::nullopt;
    }
    return scenario::Reason{"uneven_days",
                            tr("Its days are {}; these would be more evenly spread: {}",
                               days_text(listed), days_text(choices.front()))};
}

}  // namespace

GivenWeek read_given_week(const scenario::Source& source, const WeekJob& week, Warnings& warnings) {
    GivenWeek given;
    for (const build::Job& job : week.days) {
        given.days.push_back(build::read_given_plan(source, job, warnings));
    }
    const auto is_empty = [](const build::GivenPlan& day) { return day.days.empty(); };
    if (std::ranges::all_of(given.days, is_empty)) {
        throw InputError(tr("{} lists none of the scenario's work", to_utf8(source.file)));
    }
    given.broken_rules.resize(week.days.size());
    const std::vector<Listed> listed = listed_days(week, given.days);
    for (std::size_t chore = 0; chore < listed.size(); ++chore) {
        const auto& [days, last_day, last_vehicle] = listed[chore];
        const scenario::Work& work = week.chores[chore];
        const std::vector<Weekdays>& choices = week.week.choices[chore];
        given.patterns.push_back(filled_up(days, choices));
        if (auto fault =
                fault_of(days, work.rules, choices, *week.days.front().scenario.calendar)) {
            given.broken_rules[last_day].push_back(
                {last_vehicle, work.label.id, std::move(*fault)});
        }
    }
    return given;
}

}  // namespace rahyab::week
