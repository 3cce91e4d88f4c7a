// Metres and seconds between many points, by whichever search is quicker for their number.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "routing/network/hierarchy/router.hpp"
#include "routing/network/queries/reach.hpp"

namespace rahyab::network {

struct DistanceQuery {
    std::span<const Endpoint> from;
    std::span<const Endpoint> to;
    bool paired = false;  ///< Each start goes to its own end alone, so the table has one column.
    Goal goal = {};
    double depart = 0;
    int threads = 0;
    std::function<void(double)> progress = {};  ///< Told the share done, from any thread.
};

/// Amounts are metres. Times are integrated across the periods of traffic.
Table distances(const Pace& pace, const DistanceQuery& query);

}  // namespace rahyab::network
