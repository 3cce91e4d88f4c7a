#include "plugin/app/build/work.hpp"

#include <algorithm>
#include <numeric>

namespace rahyab::app {

int days_gathered(const ServiceRules& rules, const Scenario& scenario) {
    return scenario.calendar ? scenario.calendar->days_gathered(rules.days) : 1;
}

std::vector<int> allowed_types(const ServiceRules& rules, const Scenario& scenario) {
    if (!rules.vehicle_types.empty()) return rules.vehicle_types;
    std::vector<int> types(scenario.vehicles.size());
    std::iota(types.begin(), types.end(), 0);
    return types;
}

double loads_needed(const model::FuzzyLoad& demand, std::span<const int> types,
                    const Scenario& scenario) {
    // A sweep keeps the same tasks at every level, so they must fit at the highest.
    const model::Load load = planned_load(demand, scenario.uncertainty.credibility.value_or(1));
    std::vector<model::VehicleType> fleet;
    for (const VehicleSpec& spec : scenario.vehicles) fleet.push_back(spec.type);
    return model::loads_needed(load, fleet, types);
}

}  // namespace rahyab::app
