// What `replan` adds to the results.
#pragma once

#include "plugin/app/results/results.hpp"
#include "plugin/app/studies/changes.hpp"

namespace rahyab::results {

/// Adds the `changes` layer, their counts, and the comparison with a plan that keeps nothing.
void add_changes(const std::vector<studies::NamedChange>& changes,
                 const std::optional<solve::PlanFigures>& free, Results& results);

}  // namespace rahyab::results
