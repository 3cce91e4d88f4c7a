// The rules that a plan breaks, as a map layer.
#pragma once

#include "geodata/output/layer.hpp"
#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

/// A point for each, at the call where it shows.
output::Layer broken_layer(const solve::Outcome& outcome, const std::vector<TracedRoute>& routes);

}  // namespace rahyab::results
