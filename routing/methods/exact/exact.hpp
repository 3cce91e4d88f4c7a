// Proved optima of small problems. Each throws InputError if it cannot give one.
#pragma once

#include "routing/model/school.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::methods {

model::Plan solve_exactly(const model::Problem& problem, const search::Options& options);
model::SchoolPlan solve_exactly(const model::SchoolProblem& problem,
                                const search::Options& options);

}  // namespace rahyab::methods
