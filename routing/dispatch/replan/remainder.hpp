// Searches on from a plan while some of its vehicles are left alone.
#pragma once

#include <vector>

#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {

/// The routes of the types that are frozen stay exactly as they are, and such a type takes no other
/// work. The other routes may break rules at first.
model::Plan plan_remainder(model::Problem problem, model::Plan plan,
                           const std::vector<bool>& is_frozen, search::Options options);

}  // namespace rahyab::dispatch
