// Makes a day's times exact: places its break and drives it through the traffic.
#pragma once

#include "routing/kernel/days/solution.hpp"

namespace rahyab::kernel {

/// The day then leaves as late as it can without being back later. The outcome depends only on the
/// day's nodes, settings and windows. It takes time in step with the day's length where there is
/// traffic, and otherwise with the trips that were edited or hold the break.
void settle(Solution& solution, int day);

/// Settles every day that has been edited.
void settle_edits(Solution& solution);

/// Takes the breaks out of the edited days, whose estimates then assume the best place for them.
void lift_breaks(Solution& solution);

}  // namespace rahyab::kernel
