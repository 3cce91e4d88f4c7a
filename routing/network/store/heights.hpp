// Gives streets their heights from samples of the ground.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

struct HeightSample {
    std::optional<float> height;  ///< Nothing in a void or off the raster.
    /// How far along a street the height should be evened out: 0 where it can be trusted.
    float doubt_m = 0;
};

struct HeightGaps {
    int bridged = 0;  ///< Segments with a void between two known ends.
    int unknown = 0;  ///< Segments left without heights.
};

/// Where the ground is wanted: every junction, and then points along each segment.
std::vector<LonLat> height_points(const Network& network);

/// Takes one sample for each of height_points(). The heights are a compromise between staying
/// near the ground and changing slowly, so streets that meet agree. Tunnels, bridges and voids
/// have no ground to follow and run straight between their ends.
HeightGaps set_heights(Network& network, std::span<const HeightSample> ground);

}  // namespace rahyab::network
