// Candidate stops for a school that has none: evenly spread where a bus can stop.
#pragma once

#include <span>
#include <vector>

#include "routing/network/queries/walks.hpp"

namespace rahyab::network {

/// Points on public streets near the homes that suit all `buses`, at least `spacing_metres`
/// apart, with main streets served first. Without a spacing it is a third of the longest walk, or
/// more where that would give too many to search well.
std::vector<LonLat> propose_stops(const std::shared_ptr<const Network>& network,
                                  const SegmentIndex& index, Graphs buses,
                                  std::span<const Home> homes, std::optional<double> spacing_metres,
                                  int threads);

}  // namespace rahyab::network
