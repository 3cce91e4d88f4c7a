// The default optimiser for school buses: stops, seats, runs and days are annealed together.
#pragma once

#include "routing/model/school.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::school {

/// The most profitable plan found, which has passed the gate. The objective that `options` reports
/// and targets is the costs, with a lost fare counted as one. An iteration is 50 trial changes. Of
/// a start plan, the runs and the order of their stops are used.
model::SchoolPlan solve(const model::SchoolProblem& problem, const search::Options& options);

}  // namespace rahyab::school
