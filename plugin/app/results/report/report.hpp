// The report: one HTML file that needs nothing else. Its page, style and scripts lie beside this
// file; the C++ gives them the plan as JSON.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/floors.hpp"
#include "plugin/app/results/pages/page_data.hpp"

namespace rahyab::results {

/// What a report says in words and figures, for report/facts.js, and the unserved work for its map.
nlohmann::json report_facts(const Results& results, const std::vector<output::Layer>& tables);

std::string report_html(const PageData& data, const std::vector<FloorLayout>& layouts);

}  // namespace rahyab::results
