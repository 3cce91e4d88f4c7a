// Finds again from which side an earlier plan made each call. Two ways often cost the same, and a
// crew should not be given the other one for nothing.
#pragma once

#include <vector>

#include "routing/model/plan.hpp"

namespace rahyab::dispatch {

/// Gives the route the modes with which its legs have these lengths, if there are any. A leg runs
/// from one call to the next, leaving out the break, and includes the work along a street.
void retrace(const model::Problem& problem, const std::vector<double>& leg_metres,
             model::Route& route);

}  // namespace rahyab::dispatch
