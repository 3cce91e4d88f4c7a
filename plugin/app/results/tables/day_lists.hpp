// The day's lists for the office, as the sheets of a workbook.
#pragma once

#include <vector>

#include "plugin/app/results/results.hpp"
#include "plugin/app/results/steps.hpp"

namespace rahyab::results {

/// The vehicles, their visits and what is unserved; also students and loading where there are any.
/// `layers` are the plan's map layers and tables, from which the lists take their cells.
std::vector<output::Layer> day_lists(const Results& results, const std::vector<TracedRoute>& routes,
                                     const std::vector<DriverDay>& days,
                                     const std::vector<const output::Layer*>& layers);

}  // namespace rahyab::results
