// Between the model's plans and the kernel's solutions.
#pragma once

#include "routing/kernel/days/solution.hpp"
#include "routing/model/plan.hpp"

namespace rahyab::kernel {

/// Of a settled day. It has no floor layouts, which the gate adds.
model::Route route_of(const Solution& solution, int day);
/// The routes come in the order of the days.
model::Plan plan_of(const Solution& solution);

/// Routes beyond the fleet, second calls at a task and visits that cannot keep their gap are left
/// out. The days may still break rules of their own.
Draft draft_of(const Workspace& work, const model::Plan& plan);

}  // namespace rahyab::kernel
