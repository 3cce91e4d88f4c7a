// The places in a vehicle's day at which a task could be put in.
#pragma once

#include <vector>

#include "routing/kernel/gate/complete.hpp"

namespace rahyab::kernel {

/// Before the entry `entry` of an itinerary.
struct Gap {
    double detour = 0;  ///< As the crow flies.
    int entry = 0;
};

/// The nearest first. One after the last unloading would be a trip of its own, and comes last.
std::vector<Gap> gaps_for(const model::Problem& problem, const Itinerary& itinerary, int task);

}  // namespace rahyab::kernel
