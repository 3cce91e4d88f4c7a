// Cuts a large problem, or a plan for it, into parts that can be searched on their own.
#pragma once

#include <vector>

#include "routing/base/random.hpp"
#include "routing/search/drivers/part.hpp"

namespace rahyab::search {

/// A part holds whole routes, so this also limits the modes in one vehicle's day. The tables of
/// such a part take about 1 GB.
constexpr int most_part_modes = 8000;

int mode_count(const model::Problem& problem);
int mode_count(const model::Problem& problem, const model::Route& route);

std::vector<int> idle_vehicles(const model::Problem& problem,
                               const std::vector<model::Route>& routes);
std::vector<int> absent_tasks(const model::Problem& problem, const model::Plan& plan);

/// The plan without routes beyond the fleet, second calls at a task, and the tasks that a day could
/// not reach within its shift or a part could not hold.
model::Plan within_fleet(const model::Problem& problem, const model::Plan& plan);

/// The absent tasks in regions of about `modes` modes, each region next to the one before. The
/// visits to one place stay together, and are left out if the plan holds any of them.
std::vector<std::vector<int>> absent_regions(const model::Problem& problem, const model::Plan& plan,
                                             int modes);

/// Parts of neighbouring routes with about `modes` modes each, cut along borders drawn at random.
/// Absent tasks go to the nearest route, and idle vehicles to where they are needed.
std::vector<Part> partition(const model::Problem& problem, const model::Plan& plan, int modes,
                            int threads, Random& random);

}  // namespace rahyab::search
