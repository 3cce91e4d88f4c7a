// What a user lays over the map: elevation and traffic zones.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "routing/network/store/network.hpp"

namespace rahyab::importer {

/// Replaces the network's heights.
void add_elevation(network::Network& network, std::span<const std::filesystem::path> rasters);

/// Replaces the network's zones, and cuts streets at their borders.
void add_zones(network::Network& network, const std::filesystem::path& file,
               const std::string& field);

}  // namespace rahyab::importer
