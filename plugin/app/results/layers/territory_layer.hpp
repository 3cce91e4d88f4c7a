// Each vehicle's area, in the form that [territories] reads.
#pragma once

#include "geodata/output/layer.hpp"
#include "plugin/app/solve/outcome.hpp"

namespace rahyab::results {

/// Given back as it is, it ties all served work to the vehicle that has it.
output::Layer territories_layer(const solve::Outcome& outcome);

}  // namespace rahyab::results
