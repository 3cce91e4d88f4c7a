#include "plugin/app/week/week_planner.hpp"

#include <algorithm>

#include "plugin/app/build/own_names.hpp"
#include "plugin/app/studies/shortfall.hpp"
#include "plugin/app/week/given_week.hpp"
#include "routing/base/error.hpp"
#include "routing/dispatch/week/routes/crews.hpp"
#include "routing/dispatch/week/week_search.hpp"

namespace rahyab::week {
namespace {

using build::Job;
using results::Results;
using solve::Measured;
using solve::SearchSettings;

std::size_t visits_in(const WeekJob& job) {
    double visits = 0;
    for (const dispatch::Weekday& day : job.week.days) {
        for (const int chore : day.chore_of) {
            const scenario::WorkRules& rules = job.chores[chore].rules;
            const Weekdays allowed = rules.days & ~job.days.front().scenario.calendar->days_off;
            visits +=
                rules.per_week > 0 ? rules.per_week / static_cast<double>(allowed.count()) : 1;
        }
    }
    return static_cast<std::size_t>(visits);
}

Results results_of_day(Job job, Measured measured, Names names, bool is_given,
                       const SearchSettings& settings) {
    results::Findings findings;
    if (build::has_uncertain_amounts(job)) {
        findings.uncertainty = studies::replay_plan(job, measured, {}, settings);
    }
    return {solve::make_outcome(std::move(job), std::move(measured), std::move(names), is_given),
            std::move(findings)};
}

/// Puts the routes in the order of their crews, and names those.
Names line_up(const Job& job, const std::vector<dispatch::Crew>& crews, model::Plan& plan) {
    std::map<dispatch::Crew, model::Route> routes;
    for (std::size_t route = 0; route < crews.size(); ++route) {
        routes[crews[route]] = std::move(plan.routes[route]);
    }
    plan.routes.clear();
    Names names;
    for (auto& [crew, route] : routes) {
        plan.routes.push_back(std::move(route));
        names.push_back(build::route_vehicle_name(crew.vehicle_type, crew.number, job));
    }
    return names;
}

std::vector<Results> search_week(const WeekJob& job, const SearchSettings& settings,
                                 Warnings& warnings) {
    if (!settings.uses_default_method()) {
        throw InputError(tr("week = true is planned only by the default --method"));
    }
    const bool shapes_routes = job.days.front().scenario.objective.has_preferences();
    const double shaping_weight = shapes_routes ? 0.5 : 0;
    solve::Searcher searcher(settings, visits_in(job), 1 + shaping_weight);
    const std::string what = tr("planning the week");
    dispatch::WeekPlan plan = dispatch::plan_week(job.week, searcher.options_for(1, what));
    searcher.spend(1);
    if (searcher.was_cut_short()) warnings.add(solve::cut_short_text());
    if (plan.smaller_fleet) {
        warnings.add(
            tr("the week would probably fit a fleet of {} too, with more even days and more "
               "driving; to try that, lower the vehicles' 'count'",
               *plan.smaller_fleet));
    }

    std::vector<Job> days;
    std::vector<model::Plan> plans;
    for (std::size_t day = 0; day < job.days.size(); ++day) {
        search::Part due = dispatch::due_on(job.week.days[day], plan.patterns, plan.plans[day]);
        days.push_back(job_of_day(job, day, plan.patterns, due));
        if (shapes_routes && !searcher.stopped()) {
            const Measured plain = solve::measure(due.problem, due.plan, searcher.threads());
            const double weight = shaping_weight / static_cast<double>(job.days.size());
            due.plan = studies::apply_preferences(days.back(), plain, searcher, weight).plan;
            plan.plans[day].routes = due.in_whole(due.plan);
        }
        plans.push_back(std::move(due.plan));
    }
    const dispatch::Roster roster = dispatch::name_crews(job.week, plan);
    std::vector<Results> results;
    for (std::size_t day = 0; day < days.size(); ++day) {
        Names names = line_up(days[day], roster[day], plans[day]);
        Measured measured = solve::measure(days[day].problem, plans[day], searcher.threads());
        results.push_back(results_of_day(std::move(days[day]), std::move(measured),
                                         std::move(names), false, settings));
    }
    return results;
}

/// A load without a limit was given room only for what gathers between even days.
void lift_stand_in_limits(Job& job) {
    for (std::size_t type = 0; type < job.problem.vehicle_types.size(); ++type) {
        model::Load& capacity = job.problem.vehicle_types[type].capacity;
        for (std::size_t dimension = 0; dimension < capacity.size(); ++dimension) {
            if (job.scenario.vehicles[type].type.capacity[dimension] < model::never) continue;
            double total = 0;
            for (const model::Task& task : job.problem.tasks) total += task.demand[dimension];
            capacity[dimension] = std::max(capacity[dimension], total);
        }
    }
}

std::vector<Results> measure_week(const WeekJob& job, GivenWeek given,
                                  const SearchSettings& settings) {
    std::vector<Results> results;
    for (std::size_t day = 0; day < job.days.size(); ++day) {
        const search::Part due = dispatch::due_on(job.week.days[day], given.patterns, {});
        std::vector<dispatch::EarlierDay>& routes = given.days[day].days;
        for (dispatch::EarlierDay& route : routes) {
            for (auto& entry : route.itinerary.entries) {
                if (entry.kind == model::CallKind::task) entry.index = due.number_of(entry.index);
            }
        }
        Job own = job_of_day(job, day, given.patterns, due);
        lift_stand_in_limits(own);
        const int threads = settings.options.threads;
        Measured measured = solve::measure(
            own.problem,
            plan_of(redrive(own.problem, routes, threads, dispatch::Departures::fixed)), threads);
        results.push_back(results_of_day(std::move(own), std::move(measured),
                                         given.days[day].vehicle_names, true, settings));
        solve::Outcome& outcome = results.back().outcome;
        std::ranges::move(given.broken_rules[day], std::back_inserter(outcome.broken_rules));
        outcome.figures.violations = static_cast<int>(outcome.broken_rules.size());
    }
    return results;
}

}  // namespace

WeekResults conclude_week(const scenario::Scenario& scenario, std::vector<Results> days,
                          const solve::RunFacts& run, const Names& of_reading, Warnings& warnings,
                          const Colours& colours) {
    for (Results& day : days) {
        day.outcome.warnings = of_reading;
        day.outcome.run = run;
    }
    WeekResults week = sum_up(scenario, std::move(days), colours);
    solve::Outcome& whole = week.whole.outcome;
    if (run.interrupted) warnings.add(tr("stopped on request; this is the best plan so far"));
    std::vector<const solve::Outcome*> outcomes;
    outcomes.reserve(week.days.size());
    for (const Results& day : week.days) outcomes.push_back(&day.outcome);
    solve::warn_of_links(outcomes, warnings);
    whole.close_warnings(warnings);
    whole.run = run;
    return week;
}

WeekResults plan_scenario(const scenario::Scenario& scenario,
                          const importer::SharedNetwork& network, const SearchSettings& settings) {
    Warnings warnings;
    const WeekJob job = build_week(scenario, network, settings.options.stop, warnings);
    const Names of_reading = warnings.texts();
    std::vector<Results> days = search_week(job, settings, warnings);
    const Results& fullest = *std::ranges::max_element(
        days, {}, [](const Results& day) { return day.outcome.crowded_out.size(); });
    const auto shortfall = studies::study_shortfall(fullest.outcome, settings, warnings);
    WeekResults week =
        conclude_week(scenario, std::move(days), settings.facts(), of_reading, warnings);
    if (shortfall) week.whole.groups.push_back(*shortfall);
    return week;
}

EvaluatedWeek evaluate_plan(const scenario::Scenario& scenario,
                            const importer::SharedNetwork& network, const scenario::Source& plan,
                            const SearchSettings& settings, bool compare) {
    Warnings warnings;
    const WeekJob job = build_week(scenario, network, settings.options.stop, warnings);
    const GivenWeek listed = read_given_week(plan, job, warnings);
    std::vector<Results> days = measure_week(job, listed, settings);
    const Names of_reading = warnings.texts();
    EvaluatedWeek result;
    if (compare) {
        std::vector<Results> better = search_week(job, settings, warnings);
        Warnings own;
        result.optimised =
            conclude_week(scenario, std::move(better), settings.facts(), of_reading, own);
    }
    solve::RunFacts run = settings.facts();
    run.method = "given";
    result.given = conclude_week(scenario, std::move(days), run, of_reading, warnings,
                                 listed.days.front().colours);
    if (!compare) return result;
    Results& given = result.given.whole;
    Results& optimised = result.optimised->whole;
    given.findings.comparisons.push_back(
        {"optimised", tr("Rahyab's plan"), optimised.outcome.figures});
    optimised.findings.comparisons.push_back({"given", tr("Your plan"), given.outcome.figures});
    return result;
}

}  // namespace rahyab::week
