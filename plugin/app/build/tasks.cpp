#include "plugin/app/build/tasks.hpp"

#include <numeric>

#include "routing/model/split_loads.hpp"

namespace rahyab::build {

int days_gathered(const scenario::WorkRules& rules, const scenario::Scenario& scenario) {
    return scenario.calendar ? scenario.calendar->days_gathered(rules.days, rules.per_week) : 1;
}

std::vector<int> allowed_types(const scenario::WorkRules& rules,
                               const scenario::Scenario& scenario) {
    if (!rules.vehicle_types.empty()) return rules.vehicle_types;
    std::vector<int> types(scenario.vehicles.size());
    std::iota(types.begin(), types.end(), 0);
    return types;
}

double loads_needed(const model::FuzzyLoad& demand, std::span<const int> types, const Job& job) {
    // A sweep keeps the same tasks at every level, so they must fit at the highest.
    const double credibility = job.scenario.uncertainty.credibility.value_or(1);
    return model::loads_needed(planned_load(demand, credibility), job.problem.vehicle_types, types);
}

model::Task& add_task(scenario::Work work, std::vector<model::Mode> modes,
                      const std::vector<int>& types, Job& job) {
    const scenario::WorkRules& rules = work.rules;
    const bool suits_all = types.size() == job.problem.vehicle_types.size();
    job.problem.tasks.push_back({.id = work.label.id,
                                 .point = job.roads->point(work.label.at),
                                 .modes = std::move(modes),
                                 .service_seconds = rules.service_seconds,
                                 .window = rules.window,
                                 .vehicle_types = suits_all ? rules.vehicle_types : types,
                                 .skip_cost = rules.skip_cost,
                                 .priority = rules.priority,
                                 .items = work.items});
    job.work.push_back(std::move(work));
    return job.problem.tasks.back();
}

}  // namespace rahyab::build
