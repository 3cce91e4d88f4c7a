// The single vehicles of a scenario, by name.
#pragma once

#include <optional>

#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::scenario {

struct Vehicle {
    std::string name;
    std::string kind;   ///< The id of its section or row.
    std::string plate;  ///< Empty where the scenario does not say, like the next.
    std::string driver;
};

Vehicle vehicle_of(const VehicleSpec& kind, int number);

/// The number of the kind's vehicle that takes its route number `route`, counted from 0.
int number_for_route(const VehicleSpec& kind, int route);

/// By its name, such as "compactor-2", or else by its plate. Among idle kinds too, whose indices
/// follow the others'.
std::optional<VehicleNumber> find_vehicle(std::string_view name, const Scenario& scenario);

/// With the kinds whose count is 0 after the others, for scoring a plan that names one.
Scenario with_idle_kinds(Scenario scenario);

/// The shifts of these kinds; of all if the list is empty.
std::vector<model::Window> shifts_of(const Scenario& scenario, const std::vector<int>& kinds = {});

}  // namespace rahyab::scenario
