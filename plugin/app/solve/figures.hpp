// Measures a plan and puts it in the user's terms.
#pragma once

#include "plugin/app/build/job.hpp"

namespace rahyab::app {

/// A plan with what the evaluator says of it.
struct Measured {
    model::Plan plan;
    model::Evaluation evaluation;
};

Measured measure(const model::Problem& problem, model::Plan plan, int threads);

/// Unserved tasks that have no skip cost.
int required_unserved(const model::Problem& problem, const model::Evaluation& evaluation);

/// What the plan costs under any weights, whichever it was planned for.
double cost_under(const Weights& weights, const Scenario& scenario, const Measured& measured);

/// How far a route's tasks lie from their middle, as the root of the mean square.
double radius_metres(const model::Problem& problem, const model::Route& route);

PlanFigures figures_of(const Job& job, const Measured& measured);

/// With all but the optional findings, the warnings and the run's facts. Without `vehicle_names`,
/// vehicles are numbered by kind. `given` says that the user made the plan and left work out.
Outcome make_outcome(const Job& job, Measured measured, std::vector<std::string> vehicle_names = {},
                     bool given = false);

}  // namespace rahyab::app
