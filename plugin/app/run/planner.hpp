// From a scenario to an outcome: by searching, or by scoring the user's own plan.
#pragma once

#include <optional>

#include "plugin/app/build/fleet.hpp"
#include "plugin/app/results/export.hpp"
#include "plugin/app/solve/searcher.hpp"

namespace rahyab::app {

struct Planned {
    Outcome outcome;
    Extras extras = {};
};

/// With `start`, the search begins from the user's plan and the outcome is compared with it.
Planned plan_scenario(const Scenario& scenario, const SharedNetwork& network,
                      const SearchSettings& settings, const std::optional<Source>& start = {});

struct Evaluated {
    Outcome given;
    std::optional<Outcome> optimised;
};

/// With `compare`, also searches from the user's plan and sets the two side by side.
Evaluated evaluate_plan(const Scenario& scenario, const SharedNetwork& network, const Source& plan,
                        const SearchSettings& settings, bool compare);

}  // namespace rahyab::app
