#include "plugin/app/week/week_results.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "plugin/app/results/styles.hpp"
#include "plugin/app/week/week_job.hpp"

namespace rahyab::week {
namespace {

using results::Results;

/// Of the stops and streets that are served on several days, the share that one crew serves.
double share_with_one_crew(const std::vector<Results>& days) {
    std::map<ChoreKey, std::map<int, std::set<std::string>>> callers;
    for (const Results& day : days) {
        const solve::Outcome& outcome = day.outcome;
        for (std::size_t route = 0; route < outcome.plan.routes.size(); ++route) {
            for (const model::Call& call : outcome.plan.routes[route].calls) {
                if (call.kind != model::CallKind::task) continue;
                callers[key_of(outcome.job.work[call.index])][weekday_of(day)].insert(
                    outcome.vehicle_names[route]);
            }
        }
    }
    double repeated = 0;
    double kept = 0;
    for (const auto& [chore, by_day] : callers) {
        if (by_day.size() < 2) continue;
        ++repeated;
        const std::set<std::string>& first = by_day.begin()->second;
        if (std::ranges::all_of(by_day, [&](const auto& day) { return day.second == first; }))
            ++kept;
    }
    return repeated > 0 ? kept / repeated : output::no_value;
}

/// A user's plan may call one truck otherwise each day, so the fleet is counted by kind.
int fleet_size(const std::vector<Results>& days) {
    std::map<int, int> most;
    int fleet = 0;
    for (const Results& day : days) {
        std::map<int, int> used;
        for (const model::Route& route : day.outcome.plan.routes) {
            if (++used[route.vehicle_type] <= most[route.vehicle_type]) continue;
            ++most[route.vehicle_type];
            ++fleet;
        }
    }
    return fleet;
}

/// How often the week, and each of its days, counts in the figures for a year.
int weeks_in_a_year(const scenario::Scenario& scenario) {
    if (!scenario.days_per_year) return 52;
    const auto working_days = static_cast<double>((~scenario.calendar->days_off).count());
    return std::max(1, static_cast<int>(std::lround(*scenario.days_per_year / working_days)));
}

}  // namespace

void add_day(const solve::PlanFigures& day, solve::PlanFigures& week) {
    if (day.vehicles > 0) {
        week.shortest_day_seconds =
            week.vehicles == 0 ? day.shortest_day_seconds
                               : std::min(week.shortest_day_seconds, day.shortest_day_seconds);
        week.mean_radius_metres += (day.mean_radius_metres - week.mean_radius_metres) *
                                   day.vehicles / (week.vehicles + day.vehicles);
    }
    week.longest_day_seconds = std::max(week.longest_day_seconds, day.longest_day_seconds);
    week.vehicles += day.vehicles;
    week.trips += day.trips;
    week.served += day.served;
    week.unserved += day.unserved;
    week.violations += day.violations;
    week.totals += day.totals;
    week.money += day.money;
}

WeekResults sum_up(const scenario::Scenario& scenario, std::vector<Results> days,
                   const Colours& given) {
    Results whole;
    solve::Outcome& sum = whole.outcome;
    const build::Job& first = days.front().outcome.job;
    sum.job = {.scenario = scenario,
               .roads = first.roads,
               .problem = without_tasks(first.problem),
               .fuel_calibration = first.fuel_calibration};
    sum.job.scenario.days_per_year = weeks_in_a_year(scenario);
    const Names fleet = fleet_names(days);
    Names colours = results::kept_colours(fleet, given);
    for (Results& day : days) {
        solve::Outcome& own = day.outcome;
        own.job.scenario.days_per_year = weeks_in_a_year(scenario);
        own.colours.clear();
        for (const std::string& name : own.vehicle_names)
            own.colours.push_back(colours[std::ranges::find(fleet, name) - fleet.begin()]);
        add_day(own.figures, sum.figures);
        sum.evaluation.skip_cost += own.evaluation.skip_cost;
        if (own.haul_metres) sum.haul_metres = sum.haul_metres.value_or(0) + *own.haul_metres;
        sum.unserved.insert(sum.unserved.end(), own.unserved.begin(), own.unserved.end());
        sum.broken_rules.insert(sum.broken_rules.end(), own.broken_rules.begin(),
                                own.broken_rules.end());
    }
    using output::Unit;
    whole.groups.push_back(
        output::one_row("week", tr("The week"),
                        {{"vehicle_days", Unit::whole, sum.figures.vehicles, tr("Vehicle days")},
                         {"same_crew", Unit::share, share_with_one_crew(days),
                          tr("Stops and streets that keep one crew")}}));
    sum.figures.vehicles = fleet_size(days);
    return {std::move(days), std::move(whole), std::move(colours)};
}

Names fleet_names(const std::vector<Results>& days) {
    std::map<std::tuple<int, std::size_t, std::string>, std::string> ordered;
    for (const Results& day : days) {
        for (std::size_t route = 0; route < day.outcome.plan.routes.size(); ++route) {
            const std::string& name = day.outcome.vehicle_names[route];
            // Replanning gives a vehicle a type of its own, with another number on each day.
            const int type = day.outcome.plan.routes[route].vehicle_type;
            const int kind = day.outcome.job.scenario.vehicles[type].single_of;
            ordered[{kind >= 0 ? kind : type, name.size(), name}] = name;
        }
    }
    Names names;
    for (const auto& [key, name] : ordered) names.push_back(name);
    return names;
}

int weekday_of(const Results& day) {
    return day.outcome.job.scenario.calendar->day;
}

bool has_work(const Results& day) {
    return !day.outcome.plan.routes.empty() || !day.outcome.unserved.empty() || !day.lists.empty();
}

}  // namespace rahyab::week
