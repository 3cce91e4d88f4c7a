// Days with much the same work can drive the same routes, which keeps every crew.
#pragma once

#include "routing/dispatch/week/week.hpp"

namespace rahyab::dispatch {

/// Whether the two days share nearly all of their chores.
bool are_twins(const Week& week, const WeekPlan& plan, std::size_t first, std::size_t second);

/// The orders of the routes of day `from`, on the roads and with the work of day `to`. They may
/// break its rules, and lack what only that day has.
model::Plan borrow_routes(const Week& week, const WeekPlan& plan, std::size_t from, std::size_t to);

}  // namespace rahyab::dispatch
