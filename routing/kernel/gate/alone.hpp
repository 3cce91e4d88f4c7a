// What keeps a vehicle from a task even when it has nothing else to do.
#pragma once

#include <span>
#include <vector>

#include "routing/model/unserved.hpp"

namespace rahyab::kernel {

/// By task of `tasks`, then by vehicle type; `fleet_full` where nothing does. Gaps to other visits
/// are not looked at.
std::vector<std::vector<model::UnservedReason>> obstacles_alone(const model::Problem& problem,
                                                                std::span<const int> tasks);

}  // namespace rahyab::kernel
