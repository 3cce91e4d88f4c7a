// The report: one HTML file that needs nothing else. Its page, style and scripts lie beside this
// file; the C++ gives them the plan as JSON.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/floors.hpp"
#include "plugin/app/results/results.hpp"
#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

std::string report_html(const Results& results, const std::vector<TracedRoute>& routes,
                        const std::vector<FloorLayout>& layouts);

}  // namespace rahyab::results
