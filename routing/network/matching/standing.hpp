// The streets from which one vehicle may serve a stop. The nearest is often not the right one.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "routing/network/matching/barred.hpp"
#include "routing/network/matching/snap.hpp"

namespace rahyab::network {

struct StopSite {
    LonLat at;
    Side side = Side::any;
    double farthest_metres = no_limit;        ///< From where the vehicle stands.
    std::optional<std::int64_t> way_id = {};  ///< The user's word on its street.
};

struct Standing {
    /// The best street and those nearly as near. Empty if the stop cannot be served.
    std::vector<Snap> snaps;
    /// On the nearest street that the vehicle can use, or on the one named, however far.
    std::optional<Projection> nearest;
    /// Set if the stop lies by a street that the vehicle cannot get to.
    std::optional<Projection> own_street;
    std::optional<Obstacle> obstacle;  ///< What keeps it from there, if that is a rule.
};

/// Private drives, slip roads and expressways come last. A stop whose own street is barred is
/// served only from close by, or from where that street can be walked to.
Standing find_standing(const SegmentIndex& index, const Graph& graph, const StopSite& stop);

}  // namespace rahyab::network
