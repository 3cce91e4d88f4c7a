// A day without any limit of time can grow beyond what one part of a large search can hold. Its
// trips do not depend on each other, so they are planned as many short days and joined afterwards.
#pragma once

#include "routing/model/plan.hpp"

namespace rahyab::search {

bool has_endless_days(const model::Problem& problem);

/// The problem with as many vehicles as it likes, each making only a few trips.
model::Problem with_short_days(model::Problem problem);

/// Joins routes until the real fleet suffices, and further if vehicles cost money.
model::Plan joined_days(const model::Problem& problem, model::Plan short_days);

}  // namespace rahyab::search
