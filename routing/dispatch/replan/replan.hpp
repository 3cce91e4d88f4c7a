// Today's plan from an earlier one, with as little change as the user asks for.
#pragma once

#include "routing/dispatch/replan/holds.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {

/// `redriven` is what redrive() makes of the days. The evaluator finds no violation in the plan.
/// Its routes come in the order of the days, and those of other vehicles last.
///
/// A held task leaves its place only if it cannot be served there. A locked day takes no other
/// work. The options' `iterations` are for each search, and their `seconds` for all. With neither,
/// the steps grow with the size of the change.
model::Plan replan(const model::Problem& problem, const std::vector<EarlierDay>& days,
                   const std::vector<RedrivenDay>& redriven, Keep keep,
                   const search::Options& options);

}  // namespace rahyab::dispatch
