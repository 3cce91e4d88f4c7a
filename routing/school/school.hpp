// The default optimiser for school buses: stops, seats and routes are annealed together.
#pragma once

#include "routing/model/school.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::school {

/// The most profitable plan found; the evaluator finds no fault in it. The objective that
/// `options` reports and targets is the costs, with a lost fare counted as one. An iteration is
/// 50 trial changes. Of a start plan, the stops and their order are used.
model::SchoolPlan solve(const model::SchoolProblem& problem, const search::Options& options);

}  // namespace rahyab::school
