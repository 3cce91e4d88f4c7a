// The user's table of speeds and closures by zone, class and hour.
#pragma once

#include <filesystem>

#include "routing/network/traffic/traffic.hpp"

namespace rahyab::importer {

/// Reads a table with the columns zone, class, profile, from, to, kmh, factor, max_kmh, min_kmh
/// and closed, any of which may be missing or empty.
network::Traffic read_traffic(const std::filesystem::path& file, const network::Network& network);

}  // namespace rahyab::importer
