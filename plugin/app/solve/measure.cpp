#include "plugin/app/solve/measure.hpp"

#include <algorithm>
#include <cmath>

#include "routing/model/simulation.hpp"

namespace rahyab::solve {

Measured measure(const model::Problem& problem, model::Plan plan, int threads) {
    model::Evaluation evaluation = model::evaluate(problem, plan, threads);
    return {std::move(plan), std::move(evaluation)};
}

double cost_under(const scenario::Weights& weights, const scenario::Scenario& scenario,
                  const Measured& measured) {
    double cost = 0;
    for (std::size_t route = 0; route < measured.plan.routes.size(); ++route) {
        const scenario::CostRates rates = scenario::weighted(
            scenario.vehicles[measured.plan.routes[route].vehicle_type].rates, weights);
        const model::Totals& totals = measured.evaluation.routes[route].totals;
        cost += rates.fixed + rates.per_km * totals.metres / 1000 +
                rates.per_hour * totals.seconds / seconds_per_hour +
                rates.per_driving_hour * totals.driving_seconds / seconds_per_hour +
                rates.overtime_surcharge * totals.overtime_seconds / seconds_per_hour +
                rates.per_litre * totals.litres + rates.per_co2_kg * totals.co2_kg;
    }
    return cost;
}

double radius_metres(const model::Problem& problem, const model::Route& route) {
    model::Spread spread;
    for (const model::Call& call : route.calls) {
        if (call.kind == model::CallKind::task)
            spread = spread.with(problem.tasks[call.index].point);
    }
    return spread.count == 0 ? 0 : 1000 * spread.kilometres() / spread.count;
}

PlanFigures figures_of(const build::Job& job, const Measured& measured) {
    const model::Evaluation& evaluation = measured.evaluation;
    PlanFigures figures{
        .vehicles = static_cast<int>(measured.plan.routes.size()),
        .served = static_cast<int>(job.problem.tasks.size() - evaluation.unserved.size()),
        .unserved = static_cast<int>(evaluation.unserved.size() + job.left_out.size()),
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
            radius_metres(job.problem, measured.plan.routes[route]) / figures.vehicles;
    }
    return figures;
}

}  // namespace rahyab::solve
