// The tables that go with a plan, from which summary.json, the CSV files, the report and the
// terminal all take their figures.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/export.hpp"
#include "plugin/app/results/figures.hpp"

namespace rahyab::app {

/// The key of each headline figure of a plan, with its unit and title.
std::vector<Heading> figure_headings();
std::vector<Cell> figure_row(const PlanFigures& figures);

FigureTable vehicles_table(const Outcome& outcome);

/// Those that the outcome has of: violations, comparison, credibility, transfer_candidates.
std::vector<FigureTable> finding_tables(const Outcome& outcome);

/// The extras' groups, and the fuel calibration if there is one.
std::vector<SummaryGroup> summary_groups(const Outcome& outcome, const Extras& extras);

/// For people: the vehicles with their total, unserved work, the findings and the groups.
std::vector<ShownTable> shown_tables(const Outcome& outcome, const Extras& extras);

/// The share of the distance that goes to and from disposal sites; no value without any.
double haul_share(const Outcome& outcome);

/// A sentence on serving, driving empty and hauling; empty when the plan has neither.
std::string distance_shares(const Outcome& outcome);

}  // namespace rahyab::app
