// From a week's scenario to its results: by searching, or by scoring the user's own plan.
#pragma once

#include "plugin/app/week/week_results.hpp"

namespace rahyab::week {

WeekResults plan_scenario(const scenario::Scenario& scenario,
                          const importer::SharedNetwork& network,
                          const solve::SearchSettings& settings);

/// The days keep the warnings of reading; what is said of the whole week would mislead there.
WeekResults conclude_week(const scenario::Scenario& scenario, std::vector<results::Results> days,
                          const solve::RunFacts& run, const Names& of_reading, Warnings& warnings,
                          const Colours& colours = {});

struct EvaluatedWeek {
    WeekResults given;
    std::optional<WeekResults> optimised;
};

/// With `compare`, also plans the week anew and sets the two side by side.
EvaluatedWeek evaluate_plan(const scenario::Scenario& scenario,
                            const importer::SharedNetwork& network, const scenario::Source& plan,
                            const solve::SearchSettings& settings, bool compare);

}  // namespace rahyab::week
