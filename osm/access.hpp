// Who may use a way in each direction, and who may pass a node.
#pragma once

#include "osm/signs.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::osm {

/// The way's class and flags must be set.
void read_way_access(const std::vector<Sign>& signs, const Tags& tags, network::Way& way,
                     Unread& unread);

void read_one_way(const std::vector<Sign>& signs, const Tags& tags, network::Way& way,
                  Unread& unread);

void read_node_access(const std::vector<Sign>& signs, const Tags& tags, network::Barrier& barrier,
                      Unread& unread);

}  // namespace rahyab::osm
