// What vehicles carry: measures such as kg, and streams of waste such as glass.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// It is a weight, a volume or a count of any goods, and so no stream.
bool is_measure(std::string_view dimension);
/// It has a word for a kind of waste in it.
bool names_waste(std::string_view dimension);

/// Adds those that the vehicles' capacities name.
void add_dimensions(const std::vector<Section>& vehicles, const Names& stop_columns,
                    Scenario& scenario);
void choose_weight_dimension(Scenario& scenario);

/// The streams must be known. A kind that names one carries no other.
void read_capacity(const Section& vehicle, const Scenario& scenario, VehicleSpec& spec);
void read_max_load(const Section& section, const Scenario& scenario, model::VehicleType& type);

}  // namespace rahyab::scenario
