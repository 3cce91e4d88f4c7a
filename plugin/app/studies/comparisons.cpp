#include "plugin/app/studies/comparisons.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/kernel/gate/complete.hpp"

namespace rahyab::studies {
namespace {

using build::Job;
using solve::Measured;

// At a setting of 1, each term weighs this many times the running cost of the plain plan.
constexpr double balance_strength = 4;
constexpr double compactness_strength = 2;

/// Both terms shrink with every vehicle added, but are no reason to pay for another.
model::Problem without_spare_vehicles(model::Problem problem, const Measured& plain) {
    if (plain.plan.routes.empty()) return problem;
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        if (problem.vehicle_types[type].fixed_cost <= 0) continue;
        problem.vehicle_types[type].count = static_cast<int>(
            std::ranges::count(plain.plan.routes, type, &model::Route::vehicle_type));
    }
    return problem;
}

/// Skip costs are not in hours, so optional work is kept or dropped as in the first plan.
void keep_same_work(const model::Problem& original, const std::vector<kernel::Itinerary>& orders,
                    model::Problem& problem) {
    for (std::size_t index = 0; index < problem.tasks.size(); ++index) {
        model::Task& task = problem.tasks[index];
        task.demand = original.tasks[index].demand;
        if (task.skip_cost < model::never) task.skip_cost = 0;
    }
    for (const kernel::Itinerary& order : orders) {
        for (const auto [kind, index] : order.entries) {
            if (kind == model::CallKind::task) problem.tasks[index].skip_cost = model::never;
        }
    }
}

}  // namespace

model::Preferences scaled_preferences(const Job& job, const Measured& plain) {
    double running_cost = 0;
    double hours_squared = 0;
    double spread_km = 0;
    for (std::size_t index = 0; index < plain.plan.routes.size(); ++index) {
        const model::Route& route = plain.plan.routes[index];
        const model::Totals& totals = plain.evaluation.routes[index].totals;
        const double hours = totals.seconds / seconds_per_hour;
        running_cost += totals.cost - job.problem.vehicle_types[route.vehicle_type].fixed_cost;
        hours_squared += hours * hours;
        spread_km += totals.tasks * solve::radius_metres(job.problem, route) / 1000;
    }
    const auto weight = [&](double setting, double size) {
        return size > 0 ? setting * running_cost / size : 0;
    };
    const scenario::Objective& objective = job.scenario.objective;
    model::Preferences preferences = job.problem.preferences;
    preferences.balance = weight(balance_strength * objective.balance, hours_squared);
    preferences.compactness = weight(compactness_strength * objective.compactness, spread_km);
    return preferences;
}

Measured apply_preferences(Job& job, const Measured& plain, solve::Searcher& searcher,
                           double weight) {
    job.problem.preferences = scaled_preferences(job, plain);
    return solve::measure(job.problem,
                          searcher.solve(without_spare_vehicles(job.problem, plain), weight,
                                         &plain.plan, tr("shaping the routes")),
                          searcher.threads());
}

solve::PlanFigures plan_least_time(const Job& job, const model::Plan& start,
                                   const importer::SharedNetwork& network,
                                   solve::Searcher& searcher, Warnings& warnings) {
    // It needs its own roads, since paths and speeds are chosen for the objective too.
    scenario::Scenario scenario = job.scenario;
    scenario.objective.weights = {.hours = 1};
    Job hurried = build::build_job(scenario, network, warnings);
    model::Problem& problem = hurried.problem;
    std::vector<kernel::Itinerary> orders;
    orders.reserve(start.routes.size());
    for (const model::Route& route : start.routes) orders.push_back(kernel::itinerary_of(route));
    keep_same_work(job.problem, orders, problem);

    const model::Plan first = kernel::complete(problem, orders);
    const Measured fastest =
        solve::measure(problem, searcher.solve(problem, 1, &first, tr("planning for least time")),
                       searcher.threads());
    solve::PlanFigures figures = solve::figures_of(hurried, fastest);
    figures.totals.cost = solve::cost_under(job.scenario.objective.weights, job.scenario, fastest);
    return figures;
}

}  // namespace rahyab::studies
