// Chooses among plans of nearly the same cost as a dispatcher would.
#pragma once

#include "routing/search/drivers/team.hpp"

namespace rahyab::search {

/// Looks for fewer vehicles, then less waiting, then more even days, without letting the objective
/// pass `most_objective`.
kernel::Draft break_ties(Team& team, kernel::Draft best, double most_objective,
                         const Budget& budget);

}  // namespace rahyab::search
