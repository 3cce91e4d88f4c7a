// Some of a problem's tasks and vehicles as a problem of their own.
#pragma once

#include <vector>

#include "routing/model/plan.hpp"

namespace rahyab::search {

class Part {
public:
    /// The part holds the tasks of `routes` and the `loose` ones, and as vehicles those of the
    /// routes and `idle` more of each type. A repeat visit whose earlier visit is not in the part
    /// follows nothing there.
    Part(const model::Problem& whole, const std::vector<model::Route>& routes,
         const std::vector<int>& loose, const std::vector<int>& idle);

    model::Problem problem;
    model::Plan plan;        ///< The routes, in the part's numbers.
    std::vector<int> tasks;  ///< For each task of the part, its number in the whole; ascending.

    int number_of(int whole_task) const;
    /// The routes of a plan for the part, in the numbers of the whole.
    std::vector<model::Route> in_whole(model::Plan part_plan) const;
};

}  // namespace rahyab::search
