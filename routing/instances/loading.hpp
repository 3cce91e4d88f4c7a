// The 2L-CVRP instances of Iori and Gendreau: deliveries of rectangles that must fit on the floor.
#pragma once

#include "routing/instances/instance.hpp"

namespace rahyab::instances {

bool is_loading(std::string_view text);
Instance read_loading(std::string_view text, const std::string& name);

/// The "Item CUSTOMER ITEM X Y" lines; none for a plan without layouts.
std::string item_lines(const model::Plan& plan);

}  // namespace rahyab::instances
