// Finds the place for a driver's break in a day.
#pragma once

#include "routing/kernel/days/solution.hpp"

namespace rahyab::kernel {

/// Puts the break into a day that has none, where the day is least late, then cheapest, then
/// shortest. Returns the day's times with it.
DayTimes place_break(Solution& solution, int day);

void remove_break(Solution& solution, int day);

/// The break after a trip's visit, as if it were taken before the drive that follows.
TimeSpan break_span(const Workspace& work, const Trip& trip, int position, bool is_prompt);

}  // namespace rahyab::kernel
