// Between the model's plans and the search's solutions.
#pragma once

#include "routing/kernel/solution.hpp"
#include "routing/model/plan.hpp"

namespace rahyab::search {

/// Without floor layouts, which model::lay_out_cargo adds.
model::Route route_of(const Workspace& work, const Windows& windows, const Tour& tour);
model::Plan plan_of(const Workspace& work, const Solution& solution);

/// Routes beyond the fleet, second calls at a task and visits that cannot keep their gap are left
/// out. The tours may still break rules of their own, which Annealer::build mends.
Solution solution_of(const Workspace& work, const model::Plan& plan);

/// The node for a call at a task or a transfer site: the one with its mode, if there is one.
int node_of(const Workspace& work, const model::Call& call);

}  // namespace rahyab::search
