// A plan as map layers. The manual lists their fields.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "plugin/app/results/results.hpp"
#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

/// The fields that hold one dimension. They have ten bytes at most and clash with no other.
struct LoadFields {
    std::string amount;    ///< A trip's peak load, and a visit's own amount.
    std::string on_board;  ///< The load on leaving a visit.
    std::string pickup;
};

std::vector<LoadFields> load_fields(const std::vector<std::string>& dimensions);

/// routes, legs, visits, unserved and territories; also unserved_streets, links and broken if they
/// hold anything.
std::vector<output::Layer> plan_layers(const Results& results,
                                       const std::vector<TracedRoute>& routes);

/// For a navigation device: the visits as waypoints, and one track for each day.
std::vector<output::Layer> navigation_layers(std::span<const TracedRoute> routes);

}  // namespace rahyab::results
