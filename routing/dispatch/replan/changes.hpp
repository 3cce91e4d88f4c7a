// What differs between an earlier plan and today's, and why.
#pragma once

#include "routing/dispatch/replan/holds.hpp"

namespace rahyab::dispatch {

enum class Cause {
    not_listed,  ///< The earlier plan did not have it.
    vehicle_missing,
    broken_rule,  ///< Its earlier day would break `Change::rule`.
    gave_way,     ///< It was to stay, but work of a higher priority needed its place.
    saving,
};

/// A task that is new, unserved, on another vehicle, or out of an order that was to be kept.
struct Change {
    int task = 0;
    int from_day = -1;
    int to_route = -1;
    Cause cause = Cause::not_listed;
    model::Violation rule = {};
    int rule_task = -1;  ///< The task at which the rule breaks, if it is at one.
};

/// By task. Of a day's order, the fewest tasks are named that explain the difference.
std::vector<Change> list_changes(const model::Problem& problem, const std::vector<EarlierDay>& days,
                                 const std::vector<RedrivenDay>& redriven, Keep keep,
                                 const model::Plan& plan);

}  // namespace rahyab::dispatch
