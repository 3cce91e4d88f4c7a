// Days with much the same work can drive the same routes, which keeps every crew.
#pragma once

#include "routing/dispatch/week/routes/judged.hpp"

namespace rahyab::dispatch {

struct LeadDays {
    std::vector<bool> leads;  ///< By day.
    double share_of_visits = 1;
};

/// A day leads if it has no earlier twin, and few of the chores of the busier days that lead. Such
/// days can be planned freely, and the others then follow their crews.
LeadDays lead_days(const Week& week, const std::vector<Pattern>& patterns);

/// Without the routes that start_twins_alike() will replace.
WeekPlan without_later_twins(const Week& week, WeekPlan plan);

/// A day that shares nearly all of its chores with an earlier one gets that day's routes. They may
/// break its rules, and lack what only it has.
void start_twins_alike(const Week& week, WeekPlan& plan);

/// A day takes over a twin's routes as they are, if they suit it about as well as its own.
WeekPlan with_shared_routes(const Week& week, const Judged& judged, int threads);

}  // namespace rahyab::dispatch
