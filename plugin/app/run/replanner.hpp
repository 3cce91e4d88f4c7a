// From today's scenario and an earlier plan to today's results.
#pragma once

#include "plugin/app/results/results.hpp"
#include "plugin/app/run/run.hpp"
#include "plugin/app/week/week_results.hpp"

namespace rahyab::run {

results::Results replan_scenario(const scenario::Scenario& scenario,
                                 const importer::SharedNetwork& network,
                                 const scenario::Source& plan, const Keeping& keeping,
                                 const solve::SearchSettings& settings);

/// Of a week. Old work keeps its days, new work gets some, and each day is replanned.
week::WeekResults replan_days(const scenario::Scenario& scenario,
                              const importer::SharedNetwork& network, const scenario::Source& plan,
                              const Keeping& keeping, const solve::SearchSettings& settings);

}  // namespace rahyab::run
