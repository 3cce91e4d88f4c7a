// [[depots]], [[disposal_sites]] and [sites].
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// Fills in the sites and the streams. The dimensions and the working day must be set.
void read_sites(const Section& root, Scenario& scenario);

/// Where a kind of vehicle starts, ends, and unloads or reloads.
void read_sites_of(const Section& vehicle, const Scenario& scenario, model::VehicleType& type);

}  // namespace rahyab::scenario
