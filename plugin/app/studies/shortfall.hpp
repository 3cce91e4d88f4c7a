// Tells a short fleet how many more vehicles or hours would serve everything.
#pragma once

#include <optional>

#include "geodata/output/layer.hpp"
#include "plugin/app/solve/outcome.hpp"

namespace rahyab::studies {

/// Warns of it, and returns its figures; nothing if no work is unserved for lack of room.
std::optional<output::Layer> study_shortfall(const solve::Outcome& outcome,
                                             const solve::SearchSettings& settings,
                                             Warnings& warnings);

}  // namespace rahyab::studies
