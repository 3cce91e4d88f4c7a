// Walking distances and lines from homes to the stops near them, and to a school.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "routing/network/walking/footways.hpp"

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

struct WalkGoal {
    LonLat at;
    bool is_on_both_sides = false;  ///< Of a main road.
};

class Walks {
public:
    /// `footways` must outlive it.
    Walks(const Footways& footways, std::span<const WalkGoal> stops, Crossing crossing);

    /// For each home, the stops within its longest walk, the nearest first.
    std::vector<std::vector<Walk>> from(std::span<const Home> homes, int threads) const;

    /// For each home, the line to its entry in `stops`, as long as Walk::metres says. It is empty
    /// for a stop of -1 or one out of reach.
    std::vector<std::vector<LonLat>> lines(std::span<const Home> homes, std::span<const int> stops,
                                           int threads) const;

private:
    const Footways& footways_;
    Crossing crossing_;
    std::vector<std::optional<Doorstep>> stops_;
    std::multimap<int, int> stops_on_segment_;
};

/// From each home to a place that they share, however far; `no_limit` where there is no safe way.
std::vector<double> metres_on_foot(const Footways& footways, LonLat goal,
                                   std::span<const Home> homes, Crossing crossing);

}  // namespace rahyab::network
