// The tables with which a planning command ends.
#pragma once

#include "plugin/app/results/results.hpp"

namespace rahyab::results {

/// Vehicles, trips, kilometres and hours, then the unserved work and each of the findings.
std::string closing_table(const Results& results);

/// The figures take the place of the first table's title.
std::string closing_table(std::vector<output::Layer> tables, const solve::PlanFigures& figures);

}  // namespace rahyab::results
