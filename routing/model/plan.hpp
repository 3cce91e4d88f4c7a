// A plan holds decisions only. Its times, loads and costs come from the evaluator.
#pragma once

#include <vector>

#include "routing/model/problem.hpp"
#include "routing/packing/floor.hpp"

namespace rahyab::model {

enum class CallKind {
    start,
    task,
    transfer,  ///< Unloading or reloading; it ends a trip.
    driver_break,
    end,
};

struct Call {
    CallKind kind = CallKind::task;
    int index = 0;  ///< Of the task or the site; -1 for a break and for an end that is `anywhere`.
    Mode mode;      ///< Unused for a break.
    double not_before = 0;  ///< A planned wait; at the start, when the vehicle leaves.
    std::vector<packing::Placement> placements = {};  ///< One for each of the task's items.
    /// Of a break: the vehicle drives on towards the next call until the break's window opens.
    bool is_on_the_way = false;
};

/// One vehicle's day, from a `start` call to an `end` call.
struct Route {
    int vehicle_type = 0;
    std::vector<Call> calls;
};

/// Only vehicles that work have a route. A task in no route is unserved.
struct Plan {
    std::vector<Route> routes;
};

}  // namespace rahyab::model
