// The report: one HTML file that needs nothing else. Its page, style and scripts lie beside this
// file; the C++ gives them the plan as JSON.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/days.hpp"
#include "plugin/app/results/export.hpp"
#include "plugin/app/results/floors.hpp"

namespace rahyab::app {

std::string report_html(const Outcome& outcome, const Extras& extras, const std::vector<Day>& days,
                        const std::vector<FloorLayout>& layouts);

}  // namespace rahyab::app
