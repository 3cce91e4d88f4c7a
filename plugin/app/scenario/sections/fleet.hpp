// [[vehicles]], [[depots]] and [[disposal_sites]].
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// Fills in the sites, vehicles, dimensions and working day. The flow must be set.
void read_fleet(const Section& root, Scenario& scenario);

}  // namespace rahyab::scenario
