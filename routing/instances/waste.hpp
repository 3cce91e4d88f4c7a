// The collection days of Kim, Kim and Sahoo (2006), with landfills, lunch and daily limits.
#pragma once

#include "routing/instances/instance.hpp"

namespace rahyab::instances {

bool is_waste(std::string_view text);

/// Its costs are miles.
Instance read_waste(std::string_view text, const std::string& name);

}  // namespace rahyab::instances
