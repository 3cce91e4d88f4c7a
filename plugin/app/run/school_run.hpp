// From a school scenario to its results: by searching, or by scoring the user's own plan.
#pragma once

#include "plugin/app/run/planner.hpp"

namespace rahyab::run {

results::Results plan_school(const scenario::Scenario& scenario,
                             const importer::SharedNetwork& network,
                             const solve::SearchSettings& settings,
                             const std::optional<scenario::Source>& start, Warnings& warnings);

Evaluated evaluate_school_plan(const scenario::Scenario& scenario,
                               const importer::SharedNetwork& network, const scenario::Source& plan,
                               const solve::SearchSettings& settings, bool compare,
                               Warnings& warnings);

}  // namespace rahyab::run
