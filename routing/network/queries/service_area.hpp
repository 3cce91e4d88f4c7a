// The parts of streets that a search reached, by the first of several limits that takes them in.
#pragma once

#include <span>
#include <vector>

#include "routing/network/queries/reach.hpp"

namespace rahyab::network {

/// Offsets are in the way's direction, whichever way it was driven.
struct ReachedPart {
    int segment = 0;
    double from = 0;
    double to = 0;
    int limit = 0;  ///< Into the limits.
};

/// `limits` ascend, in seconds or metres as `measure` says. The parts do not overlap.
std::vector<ReachedPart> reached_parts(const Graph& graph, const Reach& reach, Measure measure,
                                       std::span<const double> limits);

}  // namespace rahyab::network
