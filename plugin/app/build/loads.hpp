// Divides work that no one vehicle can take in one go.
#pragma once

#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// The whole demand, or else a part for each group of its streams that one of `types` can collect
/// and unload together.
std::vector<model::FuzzyLoad> by_streams(const model::FuzzyLoad& demand,
                                         const std::vector<int>& types, const Job& job);

/// How many loads the demand and the task's pickup fill, at the highest credibility that the
/// scenario may plan at. Only a kind that can make the task counts, so a large truck on the wrong
/// shift does not keep a small one from it.
double loads_needed(const model::FuzzyLoad& demand, model::Task task, const Job& job);

}  // namespace rahyab::build
