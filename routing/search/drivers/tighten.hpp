// Closes the gap between the search's estimates and the exact evaluator.
#pragma once

#include "routing/model/plan.hpp"

namespace rahyab::search {

/// Lets a vehicle that runs late leave earlier, if that mends its whole day.
void leave_earlier(const model::Problem& problem, model::Plan& plan, int threads);

/// Evaluates the plan against `given` and, wherever it runs late, brings the limit in `planned`
/// forward, by more in later rounds. False if nothing ran late.
bool tighten(model::Problem& planned, const model::Problem& given, const model::Plan& plan,
             int round, int threads);

/// Makes each repeat visit wait just as long as its gap demands.
void settle_waits(const model::Problem& problem, model::Plan& plan, int threads);

/// The last resort: lays out the cargo and removes tasks until the evaluator finds no violation.
void enforce_rules(const model::Problem& problem, model::Plan& plan, int threads);

}  // namespace rahyab::search
