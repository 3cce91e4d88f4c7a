// Candidate stops for a school that has none: evenly spread where a bus can stop.
#pragma once

#include <span>
#include <vector>

#include "routing/network/matching/snap.hpp"
#include "routing/network/walking/walks.hpp"

namespace rahyab::network {

struct ProposedStop {
    LonLat at;
    bool is_on_kerb = false;  ///< Of a main road; otherwise it is on the centre line.
};

struct StopSpacing {
    /// Without it, a third of the longest walk, or more where that would give over `enough` stops.
    std::optional<double> metres;
    std::size_t enough = 1000;
};

/// Points on public streets near the homes, with main streets served first and those that only
/// some of the `buses` can use last. Where walks cross no main road, such a road gets a stop on
/// each kerb.
std::vector<ProposedStop> propose_stops(const Footways& footways, Graphs buses,
                                        std::span<const Home> homes, StopSpacing spacing,
                                        Crossing crossing, int threads);

/// Just off the centre line, on the side where a vehicle that drives along `street` opens its door.
LonLat kerb_at(const Network& network, Directed street, double offset);

}  // namespace rahyab::network
