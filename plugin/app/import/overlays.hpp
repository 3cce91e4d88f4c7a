// What a user lays over the map: elevation, traffic zones, and their own speeds and closures.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "routing/network/store/network.hpp"

namespace rahyab::app {

/// Replaces the network's heights.
void add_elevation(network::Network& network, std::span<const std::filesystem::path> rasters);

/// Replaces the network's zones, and cuts streets at their borders.
void add_zones(network::Network& network, const std::filesystem::path& file,
               const std::string& field);

/// Reads `kmh`, `closed` and `profile` for the streets that each row names by `way_id`, or by a
/// point on one, a line along some or a polygon around them.
void add_overrides(network::Network& network, const std::filesystem::path& file);

}  // namespace rahyab::app
