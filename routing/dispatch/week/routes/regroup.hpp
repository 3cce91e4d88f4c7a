// Deals whole trips out anew among each day's vehicles, so that a crew has one area all week.
#pragma once

#include <cstdint>

#include "routing/dispatch/week/routes/judged.hpp"

namespace rahyab::dispatch {

/// `penalty` is for each visit by another crew than a chore's usual one. No trip changes, and no
/// day gains a vehicle. A day stays as it is if its new routes would break a rule.
WeekPlan regroup_trips(const Week& week, const Judged& judged, double penalty, std::uint64_t seed,
                       int threads);

}  // namespace rahyab::dispatch
