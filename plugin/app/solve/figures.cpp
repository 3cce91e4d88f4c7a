#include "plugin/app/solve/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "plugin/app/solve/reasons.hpp"

namespace rahyab::app {
namespace {

using model::CallKind;

std::vector<std::string> numbered_vehicles(const model::Problem& problem, const model::Plan& plan) {
    std::vector<int> used(problem.vehicle_types.size());
    std::vector<std::string> names;
    names.reserve(plan.routes.size());
    for (const model::Route& route : plan.routes) {
        names.push_back(fmt::format("{}-{}", problem.vehicle_types[route.vehicle_type].id,
                                    ++used[route.vehicle_type]));
    }
    return names;
}

/// The drives to disposal sites and on from them; nothing if the problem has no such site.
std::optional<double> haul_metres(const model::Problem& problem, const Measured& measured) {
    if (std::ranges::all_of(problem.sites, &model::Site::is_depot)) return std::nullopt;
    double metres = 0;
    for (std::size_t route = 0; route < measured.plan.routes.size(); ++route) {
        const std::vector<model::Call>& calls = measured.plan.routes[route].calls;
        bool comes_from_disposal = false;
        for (std::size_t position = 0; position < calls.size(); ++position) {
            const model::Call& call = calls[position];
            if (call.kind == CallKind::driver_break) continue;
            const bool is_disposal =
                call.kind == CallKind::transfer && !problem.sites[call.index].is_depot;
            if (is_disposal || comes_from_disposal) {
                metres += measured.evaluation.routes[route].calls[position].approach.metres;
            }
            comes_from_disposal = is_disposal;
        }
    }
    return metres;
}

}  // namespace

Measured measure(const model::Problem& problem, model::Plan plan, int threads) {
    model::Evaluation evaluation = model::evaluate(problem, plan, threads);
    return {std::move(plan), std::move(evaluation)};
}

int required_unserved(const model::Problem& problem, const model::Evaluation& evaluation) {
    return static_cast<int>(std::ranges::count_if(evaluation.unserved, [&](int task) {
        return problem.tasks[task].skip_cost == model::never;
    }));
}

double cost_under(const Weights& weights, const Scenario& scenario, const Measured& measured) {
    double cost = 0;
    for (std::size_t route = 0; route < measured.plan.routes.size(); ++route) {
        const Prices prices =
            weighted(scenario.vehicles[measured.plan.routes[route].vehicle_type].prices, weights);
        const model::Totals& totals = measured.evaluation.routes[route].totals;
        cost += prices.fixed + prices.per_km * totals.metres / 1000 +
                prices.per_hour * totals.seconds / seconds_per_hour +
                prices.per_driving_hour * totals.driving_seconds / seconds_per_hour +
                prices.per_litre * totals.litres + prices.per_co2_kg * totals.co2_kg;
    }
    return cost;
}

double radius_metres(const model::Problem& problem, const model::Route& route) {
    model::Point sum;
    double squares = 0;
    int count = 0;
    for (const model::Call& call : route.calls) {
        if (call.kind != CallKind::task) continue;
        const model::Point point = problem.tasks[call.index].point;
        sum = {sum.x + point.x, sum.y + point.y};
        squares += point.x * point.x + point.y * point.y;
        ++count;
    }
    if (count == 0) return 0;
    return std::sqrt(std::max(0.0, squares - (sum.x * sum.x + sum.y * sum.y) / count) / count);
}

PlanFigures figures_of(const Job& job, const Measured& measured) {
    const model::Evaluation& evaluation = measured.evaluation;
    PlanFigures figures{
        .vehicles = static_cast<int>(measured.plan.routes.size()),
        .served = static_cast<int>(job.problem().tasks.size() - evaluation.unserved.size()),
        .unserved = static_cast<int>(evaluation.unserved.size() + job.work.left_out.size()),
        .violations = static_cast<int>(evaluation.violations.size()),
        .totals = evaluation.totals,
        .money = cost_under({.money = 1}, job.scenario, measured)};
    for (int route = 0; route < figures.vehicles; ++route) {
        const double seconds = evaluation.routes[route].totals.seconds;
        figures.trips += static_cast<int>(evaluation.routes[route].trips.size());
        figures.longest_day_seconds = std::max(figures.longest_day_seconds, seconds);
        figures.shortest_day_seconds =
            route == 0 ? seconds : std::min(figures.shortest_day_seconds, seconds);
        figures.mean_radius_metres +=
            radius_metres(job.problem(), measured.plan.routes[route]) / figures.vehicles;
    }
    return figures;
}

Outcome make_outcome(const Job& job, Measured measured, std::vector<std::string> vehicle_names,
                     bool given) {
    const model::Problem& problem = job.problem();
    Outcome outcome{.title = job.scenario.name,
                    .objective = job.scenario.objective.name,
                    .problem = problem,
                    .roads = job.fleet.roads,
                    .figures = figures_of(job, measured),
                    .sites = job.fleet.site_labels,
                    .vehicle_names = std::move(vehicle_names),
                    .unserved = job.work.left_out};
    if (outcome.vehicle_names.empty()) {
        outcome.vehicle_names = numbered_vehicles(problem, measured.plan);
    }
    for (const WorkItem& item : job.work.items) outcome.tasks.push_back(item.label);
    for (UnservedWork& work : explain_left_out(job, measured.evaluation.unserved, given)) {
        outcome.unserved.push_back(std::move(work));
    }
    outcome.findings.fuel_calibration = job.fleet.fuel_calibration;
    outcome.findings.haul_metres = haul_metres(problem, measured);
    outcome.plan = std::move(measured.plan);
    outcome.evaluation = std::move(measured.evaluation);
    outcome.findings.broken_rules = describe_violations(outcome);
    return outcome;
}

}  // namespace rahyab::app
