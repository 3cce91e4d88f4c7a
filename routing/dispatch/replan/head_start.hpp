// Large steps that a short search would seldom find, made before it starts. Neither leaves a day
// that breaks a rule, and neither touches a vehicle type that `is_frozen`.
#pragma once

#include <vector>

#include "routing/dispatch/replan/holds.hpp"

namespace rahyab::dispatch {

/// Each trip of a missing vehicle goes whole to the end of the day with the most time to spare.
void hand_over_trips(const model::Problem& problem, const std::vector<EarlierDay>& days,
                     const std::vector<RedrivenDay>& redriven, const std::vector<bool>& is_frozen,
                     int threads, model::Plan& plan);

/// Where the trip nearest to an absent task is full, it takes that task and gives up others close
/// to its site, which any trip passes. Those are then absent. Firmly held tasks stay.
void make_room_nearby(const model::Problem& problem, const Holds& holds,
                      const std::vector<bool>& is_frozen, int threads, model::Plan& plan);

}  // namespace rahyab::dispatch
