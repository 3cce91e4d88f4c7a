// The true reason why work is in no route.
#pragma once

#include <vector>

#include "routing/model/unserved.hpp"

namespace rahyab::dispatch {

/// One reason for each of `tasks`. It is `fleet_full` or `not_worth_it` only for work that a fleet
/// with nothing else to do can serve, together with its other visits and loads.
std::vector<model::UnservedReason> explain_unserved(const model::Problem& problem,
                                                    const std::vector<int>& tasks);

}  // namespace rahyab::dispatch
