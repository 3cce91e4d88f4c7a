// A plan with the evaluator's verdict, and its headline figures.
#pragma once

#include "plugin/app/build/job.hpp"
#include "routing/model/evaluator.hpp"

namespace rahyab::solve {

/// A plan with what the evaluator says of it.
struct Measured {
    model::Plan plan;
    model::Evaluation evaluation;
};

/// The headline figures of a plan, for setting plans side by side.
struct PlanFigures {
    int vehicles = 0;
    int trips = 0;
    int served = 0;
    int unserved = 0;
    int violations = 0;
    model::Totals totals;  ///< `cost` is in the objective's terms.
    double money = 0;      ///< At the vehicles' own prices, whatever the objective.
    double longest_day_seconds = 0;
    double shortest_day_seconds = 0;
    double mean_radius_metres = 0;  ///< How far a vehicle's tasks lie from their middle (RMS).
};

Measured measure(const model::Problem& problem, model::Plan plan, int threads);

/// What the plan costs under any weights, whichever it was planned for.
double cost_under(const scenario::Weights& weights, const scenario::Scenario& scenario,
                  const Measured& measured);

/// How far a route's tasks lie from their middle, as the root of the mean square.
double radius_metres(const model::Problem& problem, const model::Route& route);

PlanFigures figures_of(const build::Job& job, const Measured& measured);

}  // namespace rahyab::solve
