// [[vehicles]] and [fleet], with the dimensions and the sites that they need.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// Fills in the sites, vehicles, dimensions and working day. The flow must be set. No dimension
/// may be called like one of `stop_columns`.
void read_fleet(const Section& root, const Names& stop_columns, Scenario& scenario);

}  // namespace rahyab::scenario
