// From a scenario to its results: by searching, or by scoring the user's own plan.
#pragma once

#include <optional>

#include "plugin/app/results/results.hpp"

namespace rahyab::run {

/// The first step of planning: builds the job, and says how much is due.
build::Job ready_job(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                     const solve::SearchSettings& settings, Warnings& warnings);

/// The last step: adds the last warnings, and keeps all of them for the report.
void conclude(solve::Outcome& outcome, Warnings& warnings);

/// With `start`, the search begins from the user's plan and the outcome is compared with it.
results::Results plan_scenario(const scenario::Scenario& scenario,
                               const importer::SharedNetwork& network,
                               const solve::SearchSettings& settings,
                               const std::optional<scenario::Source>& start = {});

struct Evaluated {
    results::Results given;
    std::optional<results::Results> optimised;
};

/// With `compare`, also searches from the user's plan and sets the two side by side.
Evaluated evaluate_plan(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                        const scenario::Source& plan, const solve::SearchSettings& settings,
                        bool compare);

}  // namespace rahyab::run
