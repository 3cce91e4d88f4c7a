// What the tags of ways, barriers and turn restrictions mean for each profile.
#pragma once

#include <optional>

#include "osm/values.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::osm {

/// Nothing unless it is a road or path in use. It may still be closed to every profile.
std::optional<network::Way> read_way(const Tags& tags);

bool is_open_to_some(const network::Way& way);

/// Nothing for a node that hinders nobody.
std::optional<network::Barrier> read_barrier(const Tags& tags);

/// The profiles that a relation binds, by the kind of its restriction.
struct TurnSign {
    network::Profiles banned = 0;
    network::Profiles only = 0;
    bool is_straight_on = false;
};

TurnSign read_turn_sign(const Tags& tags);

}  // namespace rahyab::osm
