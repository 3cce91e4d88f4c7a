// A school plan as an ordinary collection or delivery at the opened stops.
#pragma once

#include "plugin/app/build/school/school_case.hpp"
#include "plugin/app/solve/outcome.hpp"

namespace rahyab::solve {

/// Its unserved work is the students who are left out, in their order. Vehicles are named only with
/// a plan that the user made.
Outcome school_outcome(const build::SchoolCase& school, const model::SchoolPlan& plan,
                       const model::SchoolEvaluation& evaluation, Names given_vehicle_names = {});

}  // namespace rahyab::solve
