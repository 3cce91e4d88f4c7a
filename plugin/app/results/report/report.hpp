// The report: one HTML file that needs nothing else. Its page, style and scripts lie beside this
// file; the C++ gives them the plan as JSON.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/floors.hpp"
#include "plugin/app/results/pages/page_data.hpp"

namespace rahyab::results {

std::string report_html(const PageData& data, const std::vector<FloorLayout>& layouts);

}  // namespace rahyab::results
