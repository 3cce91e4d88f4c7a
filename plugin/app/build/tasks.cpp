#include "plugin/app/build/tasks.hpp"

#include <algorithm>

#include "plugin/app/scenario/roster.hpp"

namespace rahyab::build {

int days_gathered(const scenario::WorkRules& rules, const scenario::Scenario& scenario) {
    return scenario.calendar ? scenario.calendar->days_gathered(rules.days, rules.per_week) : 1;
}

std::vector<int> allowed_types(const scenario::WorkRules& rules,
                               const scenario::Scenario& scenario) {
    std::vector<int> types;
    for (int type = 0; type < std::ssize(scenario.vehicles); ++type) {
        if (rules.vehicle_types.empty() || std::ranges::count(rules.vehicle_types, type) > 0)
            types.push_back(type);
    }
    return types;
}

scenario::Reason no_vehicle_reason() {
    return {"no_vehicle_allowed", tr("The vehicles that may serve it have a count of 0")};
}

model::Task task_of(const scenario::Work& work, std::vector<model::Mode> modes,
                    const std::vector<int>& types, const Job& job) {
    const scenario::WorkRules& rules = work.rules;
    const bool suits_all = types.size() == job.problem.vehicle_types.size();
    const std::vector<model::Window> shifts = shifts_of(job.scenario, types);
    return {.id = work.label.id,
            .point = job.roads->point(work.label.at),
            .modes = std::move(modes),
            .service_seconds = rules.service_seconds,
            .window = hours_during(rules.openings, shifts),
            .vehicle_types = suits_all ? std::vector<int>() : types,
            .skip_cost = rules.skip_cost,
            .priority = rules.priority,
            .items = work.items,
            .pickup = work.pickup,
            .ready = rules.ready ? scenario::earliest_meaning(*rules.ready, shifts) : 0,
            .setup_seconds = rules.setup_seconds};
}

model::Task& add_task(scenario::Work work, std::vector<model::Mode> modes,
                      const std::vector<int>& types, Job& job) {
    job.problem.tasks.push_back(task_of(work, std::move(modes), types, job));
    job.work.push_back(std::move(work));
    return job.problem.tasks.back();
}

}  // namespace rahyab::build
