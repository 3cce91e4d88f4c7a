// The report's map: lines in few bytes, and the streets around the plan.
#pragma once

#include <nlohmann/json.hpp>

#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

nlohmann::json point_json(LonLat point);

/// In the "encoded polyline" format, which takes about four bytes a point and is good to a metre.
std::string encode_line(std::span<const LonLat> line);

void add_backdrop(nlohmann::json& plan, const network::Network& network,
                  const std::vector<TracedRoute>& routes);

}  // namespace rahyab::results
