// Plans a week: the chores' days, and each day's routes.
#pragma once

#include "routing/dispatch/week/calendar/week.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {

/// The time limit is for the whole week, and the iterations for an average day. No day's plan
/// breaks a rule of the problem that due_on() gives.
WeekPlan plan_week(const Week& week, const search::Options& options);

}  // namespace rahyab::dispatch
