// The cheapest times for a plan whose orders are fixed, found without the kernel.
#pragma once

#include <optional>

#include "routing/model/plan.hpp"

namespace rahyab::testing {

/// The plan with the departures and waits that cost least and keep every window, limit and gap.
/// Nothing if there are none. Traffic must be steady.
std::optional<model::Plan> with_best_waits(const model::Problem& problem, model::Plan plan);

}  // namespace rahyab::testing
