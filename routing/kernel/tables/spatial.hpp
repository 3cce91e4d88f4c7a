// Orders points so that those near in the order are near on the ground.
#pragma once

#include <span>
#include <vector>

#include "routing/model/problem.hpp"

namespace rahyab::kernel {

/// Indexes into `tasks` along a Hilbert curve.
std::vector<int> spatial_order(std::span<const model::Task> tasks);

/// Splits the indexes of `points` into `count` groups of near points and of about equal weight.
/// The cuts run along or across `angle`, so another angle gives other borders.
std::vector<std::vector<int>> split_evenly(std::span<const model::Point> points,
                                           std::span<const double> weights, int count,
                                           double angle);

}  // namespace rahyab::kernel
