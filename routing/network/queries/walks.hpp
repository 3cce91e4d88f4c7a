// Walking distances and lines from homes to the stops near them, along the foot network.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "routing/network/matching/snap.hpp"
#include "routing/network/traffic/pace.hpp"

namespace rahyab::network {

struct Home {
    LonLat at;
    double longest_walk_m = 750;
};

struct Walk {
    int stop = 0;
    /// The straight steps from the home onto the network and from it to the stop are included.
    double metres = 0;
};

class Walks {
public:
    Walks(const std::shared_ptr<const Network>& network, std::span<const LonLat> stops);

    /// For each home, the stops within its longest walk, the nearest first.
    std::vector<std::vector<Walk>> from(std::span<const Home> homes, int threads) const;

    /// For each home, the line to its entry in `stops`, as long as Walk::metres says. It is empty
    /// for a stop of -1 or one out of reach.
    std::vector<std::vector<LonLat>> lines(std::span<const Home> homes, std::span<const int> stops,
                                           int threads) const;

private:
    struct Stop {
        LonLat at;
        Snap snap;
    };

    Pace pace_;
    SegmentIndex index_;
    std::vector<Stop> stops_;
    std::vector<std::vector<int>> stops_on_arc_;
};

}  // namespace rahyab::network
