// Turns restriction relations into runs of directed segments.
#pragma once

#include "osm/extract.hpp"

namespace rahyab::osm {

/// The network's ways must ascend by OSM id, and its segments by way.
void add_restrictions(const Extract& extract, network::Network& network);

}  // namespace rahyab::osm
