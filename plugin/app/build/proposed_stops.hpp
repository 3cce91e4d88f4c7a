// Candidate stops for a school that has none: evenly spread where a bus can stop.
#pragma once

#include <span>
#include <vector>

#include "routing/network/queries/walks.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::app {

/// Points on public streets near the homes that suit all `bus_kinds`, at least `spacing_metres`
/// apart, with main streets served first. Without a spacing it is a third of the longest walk, or
/// more where that would give too many to search well.
std::vector<network::LonLat> propose_stops(const std::shared_ptr<const network::Network>& network,
                                           const travel::StreetRoads& roads, int bus_kinds,
                                           std::span<const network::Home> homes,
                                           std::optional<double> spacing_metres, int threads);

}  // namespace rahyab::app
