// Gives small clusters of neighbours other days, by what they cost in the days' real routes.
#pragma once

#include "routing/dispatch/week/days/workload.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/search/drivers/budget.hpp"

namespace rahyab::dispatch {

/// `evaluations` are by day. The routes that come back are only a start for the days' searches.
void exchange_days(const Week& week, const Survey& survey, const Strain& strain,
                   const std::vector<model::Evaluation>& evaluations,
                   const search::Options& options, WeekPlan& plan);

}  // namespace rahyab::dispatch
