// What a network holds, as a short text and as a map layer.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "geodata/output/layer.hpp"
#include "routing/network/graph/graph.hpp"

namespace rahyab::queries {

/// What was kept, how much of it each profile can use, and what the import left out.
std::string describe_network(const std::shared_ptr<const network::Network>& network);

enum class StreetColours { road_class, slope, zone };

/// One line for each segment that the graph's vehicle may use, drawn with the traffic where it is
/// one-way. With `closed_too` the others are added.
output::Layer streets_layer(const network::Graph& graph, bool closed_too, StreetColours colours);

}  // namespace rahyab::queries
