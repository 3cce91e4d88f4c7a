// The VRPLIB format with Euclidean distances: capacities and time windows, and the dialects that
// list each vehicle (mixed fleets, several depots, restricted customers) or give prizes.
#pragma once

#include "routing/instances/instance.hpp"

namespace rahyab::instances {

bool is_vrplib(std::string_view text);
Instance read_vrplib(std::string_view text, const std::string& name);

}  // namespace rahyab::instances
