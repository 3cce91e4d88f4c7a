// Whether a network from outside can be trusted by code that does not check each index.
#pragma once

#include <optional>
#include <string>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

/// Speeds below this would make a journey run on for ever.
constexpr float slowest_kmh = 0.1F;

/// The first thing that is wrong, in a few words.
std::optional<std::string> find_flaw(const Network& network);

}  // namespace rahyab::network
