// The weekdays on which work is done, and how long its amounts build up in between.
#pragma once

#include <bitset>
#include <vector>

namespace rahyab::dispatch {

constexpr int days_in_week = 7;

/// Bit 0 is Saturday.
using Pattern = std::bitset<days_in_week>;

/// The days since the visit before; 0 if `day` has no visit.
int days_gathered(Pattern pattern, int day);

/// Every way to put so many visits on the allowed days that spreads them as evenly as those days
/// permit. There is none if the days are too few.
std::vector<Pattern> even_patterns(Pattern allowed, int visits);

}  // namespace rahyab::dispatch
