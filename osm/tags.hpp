// What the tags of ways, barriers and turn restrictions mean for each profile.
#pragma once

#include <optional>

#include "osm/signs.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::osm {

/// Nothing unless it is a road or path in use. It may still be closed to every profile.
std::optional<network::Way> read_way(const Tags& tags, Unread& unread);

bool is_open_to_some(const network::Way& way, network::Profiles profiles = network::all_profiles);

/// Nothing for a node that hinders nobody.
std::optional<network::Barrier> read_barrier(const Tags& tags, Unread& unread);

/// The profiles that a restriction may bind, and for some of them when.
struct Bound {
    network::Profiles profiles = 0;
    network::Rules rules;
};

struct TurnSign {
    Bound banned;
    Bound only;
    bool is_straight_on = false;
};

TurnSign read_turn_sign(const Tags& tags, Unread& unread);

}  // namespace rahyab::osm
