// One journey from A to B, as text and as map layers.
#pragma once

#include <string>

#include "geodata/output/layer.hpp"
#include "plugin/app/queries/context.hpp"

namespace rahyab::queries {

struct FoundRoute {
    std::string text;  ///< The directions and the totals.
    output::Layer line;
    output::Layer directions;
};

/// Throws InputError if a point is off the network or no legal way joins them.
FoundRoute find_route(const QueryContext& context, LonLat from, LonLat to,
                      network::Measure minimise);

}  // namespace rahyab::queries
