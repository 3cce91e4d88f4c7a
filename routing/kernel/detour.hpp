// What adding visits to a tour costs when time matters, found without walking the tour.
#pragma once

#include <span>

#include "routing/kernel/tour.hpp"

namespace rahyab::search {

/// The cost of putting `chain` (a task's node, or that and a transfer) before the visit at
/// `position`; `never` if a window or the day's length forbids it. It is exact under steady
/// traffic without a break, and otherwise an estimate that errs towards allowing.
double detour_cost(const Workspace& work, const Windows& windows, const Tour& tour, int position,
                   std::span<const int> chain);

/// What the tour's waiting costs, and so the most that a detour can win back.
double idle_cost(const Workspace& work, const Tour& tour);

}  // namespace rahyab::search
