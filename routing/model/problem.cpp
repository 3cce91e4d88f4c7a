#include "routing/model/problem.hpp"

#include <algorithm>

namespace rahyab::model {

bool may_serve(const Task& task, int vehicle_type) {
    return task.vehicle_types.empty() ||
           std::ranges::find(task.vehicle_types, vehicle_type) != task.vehicle_types.end();
}

std::vector<int> next_visits(const Problem& problem) {
    std::vector<int> next(problem.tasks.size(), -1);
    for (int task = 0; task < std::ssize(problem.tasks); ++task) {
        if (problem.tasks[task].follows >= 0) next[problem.tasks[task].follows] = task;
    }
    return next;
}

Problem without_tasks(const Problem& problem) {
    return {problem.dimensions,      problem.weight_dimension, problem.flow,
            problem.unload_in_order, problem.preferences,      {},
            problem.sites,           problem.vehicle_types,    problem.roads};
}

bool unloads_after_last_trip(const Problem& problem, const VehicleType& type) {
    return problem.flow == Flow::collection && !type.transfer_sites.empty();
}

}  // namespace rahyab::model
