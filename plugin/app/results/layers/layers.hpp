// A plan as map layers. The manual lists their fields.
#pragma once

#include <functional>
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

using LayerTaker = std::function<void(output::Layer)>;

/// routes, legs, visits, unserved and territories; also unserved_streets, links and broken if they
/// hold anything; then the extra layers. One at a time, as a city's lines are large.
void make_plan_layers(const Results& results, const std::vector<TracedRoute>& routes,
                      const LayerTaker& take);

/// For a navigation device: the visits as waypoints, and one track for each day.
std::vector<output::Layer> navigation_layers(std::span<const TracedRoute> routes);

}  // namespace rahyab::results
