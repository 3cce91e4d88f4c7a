// The user's own speeds, closures, one-way streets and limits, laid over the map.
#pragma once

#include <filesystem>

#include "routing/network/store/network.hpp"

namespace rahyab::importer {

/// Applies to the streets that each row names by `way_id`, or by a
/// point on one, a line along some or a polygon around them.
void add_overrides(network::Network& network, const std::filesystem::path& file);

}  // namespace rahyab::importer
