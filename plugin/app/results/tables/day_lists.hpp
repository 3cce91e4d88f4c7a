// The day's lists for the office, as the sheets of a workbook.
#pragma once

#include <vector>

#include "plugin/app/results/results.hpp"
#include "plugin/app/results/steps.hpp"

namespace rahyab::results {

/// Whether day_lists() takes cells from this layer or table.
bool is_listed(const output::Layer& layer);

/// The vehicles, their visits and what is unserved; also students and loading where there are any.
/// `layers` are the plan's map layers and tables.
std::vector<output::Layer> day_lists(const Results& results, const std::vector<TracedRoute>& routes,
                                     std::vector<output::Layer> layers);

}  // namespace rahyab::results
