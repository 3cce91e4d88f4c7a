// From today's scenario and an earlier plan to today's results.
#pragma once

#include "plugin/app/results/results.hpp"
#include "plugin/app/run/run.hpp"

namespace rahyab::run {

results::Results replan_scenario(const scenario::Scenario& scenario,
                                 const importer::SharedNetwork& network,
                                 const scenario::Source& plan, const Keeping& keeping,
                                 const solve::SearchSettings& settings);

}  // namespace rahyab::run
