// Cuts segments where the zone changes, and keeps heights and restrictions in step.
#pragma once

#include <vector>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

/// A segment is in `zone` up to the offset `until`.
struct ZoneRun {
    double until = 0;
    int zone = no_zone;
};

/// Takes one or more runs for each segment, the last of which reaches its end.
void cut_into_zones(Network& network, const std::vector<std::vector<ZoneRun>>& runs);

}  // namespace rahyab::network
