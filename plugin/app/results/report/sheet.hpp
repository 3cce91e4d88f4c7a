// A vehicle's part of the report: its lines, its charts and its driver's sheet.
#pragma once

#include <nlohmann/json.hpp>

#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

nlohmann::json vehicle_json(const TracedRoute& traced);

}  // namespace rahyab::results
