// The chores' days when a week is replanned.
#pragma once

#include "routing/dispatch/week/calendar/week.hpp"

namespace rahyab::dispatch {

/// Each chore keeps as many of its `earlier` days as its choices allow. What is then left to choose
/// follows its neighbours, as far as the days fit `fleet` vehicles as well as they did.
std::vector<Pattern> keep_days(Week week, const std::vector<Pattern>& earlier, int fleet,
                               int threads);

}  // namespace rahyab::dispatch
