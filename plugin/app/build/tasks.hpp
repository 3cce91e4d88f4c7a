// What stops and streets share on their way to becoming tasks.
#pragma once

#include <span>
#include <vector>

#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// For how many days the amounts have gathered; 0 for work that is not due.
int days_gathered(const scenario::WorkRules& rules, const scenario::Scenario& scenario);

/// The indices of the vehicle kinds that the rules allow.
std::vector<int> allowed_types(const scenario::WorkRules& rules,
                               const scenario::Scenario& scenario);

/// As model::loads_needed, at the highest credibility that the scenario may plan at.
double loads_needed(const model::FuzzyLoad& demand, std::span<const int> types, const Job& job);

/// Adds the work and its task. `types` are those of the allowed ones that can get there.
model::Task& add_task(scenario::Work work, std::vector<model::Mode> modes,
                      const std::vector<int>& types, Job& job);

}  // namespace rahyab::build
