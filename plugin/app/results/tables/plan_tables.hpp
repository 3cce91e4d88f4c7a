// The tables that go with a plan, from which summary.json, the CSV files, the report and the
// terminal all take their figures.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/results.hpp"

namespace rahyab::results {

/// The headline figures, in one row.
output::Layer figures_table(const solve::PlanFigures& figures);

output::Layer vehicles_table(const Results& results);

/// Those that the results have of: violations, comparison, credibility, transfer_candidates.
std::vector<output::Layer> finding_tables(const Results& results);

/// The results' groups, and the fuel calibration if there is one.
std::vector<output::Layer> summary_groups(const Results& results);

/// For people: the vehicles with their total, unserved work, the findings and the groups.
std::vector<output::Layer> shown_tables(const Results& results);

/// The share of the distance that goes to and from disposal sites; no value without any.
double haul_share(const solve::Outcome& outcome);

}  // namespace rahyab::results
