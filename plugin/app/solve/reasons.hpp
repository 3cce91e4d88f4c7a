// Plain words for why work is unserved and for the rules that a plan breaks.
#pragma once

#include <vector>

#include "plugin/app/build/job.hpp"

namespace rahyab::app {

/// `given` says that the user made the plan, so work that is possible was simply not listed.
std::vector<UnservedWork> explain_left_out(const Job& job, const std::vector<int>& tasks,
                                           bool given);

std::vector<BrokenRule> describe_violations(const Outcome& outcome);

}  // namespace rahyab::app
