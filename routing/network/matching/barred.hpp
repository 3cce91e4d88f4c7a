// A street that a vehicle cannot get to: what keeps it out, and where it can wait instead.
#pragma once

#include <optional>
#include <vector>

#include "routing/network/matching/snap.hpp"

namespace rahyab::network {

struct Obstacle {
    Bar bar;
    int way = 0;              ///< Into Network::ways: where the bar is.
    bool at_barrier = false;  ///< It is on a node of that way.
};

/// The rule on the segment itself, or else on its least hindered link to the streets that the
/// vehicle reaches. Nothing if there is no link, or only the map's edge cuts it off.
std::optional<Obstacle> find_obstacle(const Graph& graph, int segment);

/// The segments that `accept` takes at the junction nearest to `from` on foot, if there is one
/// within `metres`. Only a very short walk may cross a bridge.
std::vector<int> streets_on_foot(const Graph& graph, const Projection& from, double metres,
                                 const std::function<bool(int)>& accept);

}  // namespace rahyab::network
