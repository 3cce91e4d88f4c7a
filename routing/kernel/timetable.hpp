// A tour's times: its windows, its break, when it leaves, and the costs that depend on the hour.
#pragma once

#include "routing/kernel/tour.hpp"

namespace rahyab::search {

/// Smaller than the evaluator's, so that what the search accepts passes there too.
constexpr double time_slack = 0.002;

/// Fills Tour::timing, Tour::pricing and as much of Tour::day as the features in use need.
void schedule(const Workspace& work, const Windows& windows, Tour& tour);

/// The shortest day for a tour whose timing is up to date: it leaves as late as it can without
/// being back later, and takes its break where that costs least.
Day shortest_day(const Workspace& work, const Windows& windows, const Tour& tour);

}  // namespace rahyab::search
