// What stops and streets share on their way to becoming tasks.
#pragma once

#include <span>
#include <vector>

#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// For how many days the amounts have gathered; 0 for work that is not due.
int days_gathered(const scenario::WorkRules& rules, const scenario::Scenario& scenario);

/// The indices of the vehicle kinds that the rules allow; none if all of those are idle.
std::vector<int> allowed_types(const scenario::WorkRules& rules,
                               const scenario::Scenario& scenario);

/// For work whose kinds of vehicle are all idle.
scenario::Reason no_vehicle_reason();

/// Without its demand, which depends on the credibility.
model::Task task_of(const scenario::Work& work, std::vector<model::Mode> modes,
                    const std::vector<int>& types, const Job& job);

/// Adds the work and its task. `types` are those of the allowed ones that can get there.
model::Task& add_task(scenario::Work work, std::vector<model::Mode> modes,
                      const std::vector<int>& types, Job& job);

}  // namespace rahyab::build
