// The week's own page. Each day has a report of its own, to which it links.
#pragma once

#include "plugin/app/week/week_results.hpp"

namespace rahyab::week {

/// `service` is what service_layers() gives.
std::string report_html(const WeekResults& week, const std::vector<output::Layer>& service);

}  // namespace rahyab::week
