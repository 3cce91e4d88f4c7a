// Which of the hours at which the map's rules change are worth a period of their own in a plan.
// Every period multiplies the tables; a rule without one counts at its strictest, which is legal.
#pragma once

#include <set>
#include <vector>

#include "routing/network/matching/snap.hpp"

namespace rahyab::travel {

/// Somewhere that a vehicle has to go.
struct Errand {
    LonLat at;
    /// For each way to do it, the arcs that it needs.
    std::vector<std::vector<network::Arc>> choices;
    /// How far off the vehicle must stand if it can use none of them; maybe infinite.
    double metres_on_foot = network::no_limit;
};

/// One vehicle's streets with every rule following the clock, and with each at its strictest.
struct TimedStreets {
    const network::SegmentIndex& index;
    const network::Graph& timed;
    const network::Graph& strict;
    double share_for_time = 0;  ///< Of the cost of ordinary driving; the rest goes by distance.
};

/// The hours without which some errand cannot be done, or a rough tour of them all gets longer by
/// more than the larger tables would cost the search.
std::set<double> worthwhile_hours(const TimedStreets& streets, const std::vector<Errand>& sites,
                                  const std::vector<Errand>& work);

}  // namespace rahyab::travel
