// Limits of weight, size and speed on ways and nodes.
#pragma once

#include "osm/signs.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::osm {

/// A limit that is the same for all goes into `limits`, and any other into `rules`. At a node a
/// limit for one direction holds in both.
void read_size_limits(const std::vector<Sign>& signs, bool at_node, network::Size& limits,
                      network::Rules& rules, Unread& unread);

void read_speed_limits(const std::vector<Sign>& signs, const Tags& tags, network::Way& way,
                       Unread& unread);

}  // namespace rahyab::osm
