// A trip's items in the order that floor packing wants them.
#pragma once

#include <span>
#include <vector>

#include "routing/model/plan.hpp"

namespace rahyab::model {

/// The items of `tasks`, given in visiting order, with those nearest the door first: what is
/// delivered first, or collected last.
std::vector<std::span<const packing::Item>> cargo_of(const Problem& problem,
                                                     std::span<const int> tasks);

/// The task calls of each trip, as indexes into Route::calls, in the order of cargo_of().
std::vector<std::vector<int>> cargo_calls(const Problem& problem, const Route& route);

/// Finds a layout for each trip of the route and writes it into the calls. A trip for which none
/// is found is left without placements.
void lay_out_cargo(const Problem& problem, Route& route);

/// Whether the calls of one trip, from cargo_calls(), have valid placements.
bool has_valid_layout(const Problem& problem, const Route& route, std::span<const int> calls);

}  // namespace rahyab::model
