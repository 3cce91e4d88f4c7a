// Plans a scenario that has [students].
#pragma once

#include "plugin/app/run/planner.hpp"

namespace rahyab::app {

Planned plan_school(const Scenario& scenario, const SharedNetwork& network,
                    const SearchSettings& settings);

}  // namespace rahyab::app
