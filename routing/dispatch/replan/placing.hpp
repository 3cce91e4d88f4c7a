// Finds places in one vehicle's day for tasks that it was given without any.
#pragma once

#include "routing/dispatch/replan/earlier_day.hpp"

namespace rahyab::dispatch {

/// Whatever rules that breaks.
void insert_nearest(const model::Problem& problem, int task, kernel::Itinerary& itinerary);

/// The vehicle's day alone, in its order and with as many of its tasks as the rules allow; the
/// ordered ones come first. It has no calls if none can be served.
model::Route mend_in_order(const model::Problem& problem, const EarlierDay& day);

/// The day with each unplaced task where it costs least and, if there is such a place, breaks no
/// rule. The order stays, and so do the calls at sites unless moving them avoids a broken rule.
kernel::Itinerary with_best_places(const model::Problem& problem, const EarlierDay& day);

}  // namespace rahyab::dispatch
