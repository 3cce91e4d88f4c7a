// What a path search minimises, and the two figures that it adds up along the way.
#pragma once

#include <cmath>
#include <functional>
#include <limits>

#include "routing/network/graph/graph.hpp"

namespace rahyab::network {

constexpr double unreachable = std::numeric_limits<double>::infinity();

struct Step {
    /// A whole number, so that sums are exact in any order and all searches agree.
    double weight = unreachable;
    float amount = 0;  ///< Metres or money, as the metric likes.
    float seconds = 0;

    friend Step operator+(const Step& first, const Step& second) {
        return {first.weight + second.weight, first.amount + second.amount,
                first.seconds + second.seconds};
    }
};

constexpr Step no_step{0, 0, 0};

/// Outweighs 10,000 km of driving.
constexpr double intrusion_weight = 1e13;

/// `effort` is the objective, scaled to about one for a metre. A second counts as a millimetre,
/// which breaks ties.
inline double weight_of(double effort, double seconds) {
    return std::ceil(1e6 * effort + 1e3 * seconds);
}

/// Never zero, since the hierarchy cannot tell a free loop from no loop.
inline double weight_of(const Turn& turn, double effort, double seconds) {
    return 1 + weight_of(effort, seconds) + (turn.intrudes ? intrusion_weight : 0);
}

struct Metric {
    std::function<Step(const Stretch&)> along;  ///< Unreachable where closed.
    std::function<Step(const Turn&)> turning;
};

}  // namespace rahyab::network
