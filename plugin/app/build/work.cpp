#include "plugin/app/build/work.hpp"

#include <algorithm>
#include <numeric>

namespace rahyab::app {

model::FuzzyLoad scaled(model::FuzzyLoad load, double factor) {
    for (model::Fuzzy& amount : load) amount = amount * factor;
    return load;
}

model::Load planned_load(const model::FuzzyLoad& load, double credibility) {
    model::Load planned;
    planned.reserve(load.size());
    for (const model::Fuzzy amount : load) {
        planned.push_back(model::planned_amount(amount, credibility));
    }
    return planned;
}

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
    // Beyond this the amount is surely in the wrong unit, and better reported as too large.
    constexpr double most_loads = 200;
    // A sweep keeps the same tasks at every level, so they must fit at the highest.
    const model::Load load = planned_load(demand, scenario.uncertainty.credibility.value_or(1));
    double fewest = model::never;
    for (const int index : types) {
        const model::VehicleType& type = scenario.vehicles[index].type;
        if (type.count == 0) continue;
        double loads = 1;
        for (std::size_t dimension = 0; dimension < load.size(); ++dimension) {
            if (load[dimension] <= type.capacity[dimension]) continue;
            loads = std::max(loads, load[dimension] / type.capacity[dimension]);
        }
        fewest = std::min(fewest, loads);
    }
    return fewest <= most_loads ? fewest : 1;
}

}  // namespace rahyab::app
