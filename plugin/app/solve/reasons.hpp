// Plain words for why work is unserved and for the rules that a plan breaks.
#pragma once

#include <vector>

#include "plugin/app/scenario/work.hpp"
#include "routing/model/evaluator.hpp"

namespace rahyab::solve {

/// One for each of `tasks`. In a plan that the user has `given`, work that is possible was simply
/// not listed.
std::vector<scenario::Reason> why_unserved(const model::Problem& problem,
                                           const std::vector<int>& tasks, bool given);

scenario::Reason describe_violation(const model::Violation& violation,
                                    const model::Problem& problem);

}  // namespace rahyab::solve
