#include "routing/model/ranking.hpp"

#include <map>

namespace rahyab::model {

PriorityLevels::PriorityLevels(const Problem& problem) {
    std::map<int, int, std::greater<>> levels;
    for (const Task& task : problem.tasks) {
        if (task.skip_cost == never) levels[task.priority] = 0;
    }
    for (auto& [priority, level] : levels) level = count++;
    for (const Task& task : problem.tasks) {
        of_task.push_back(task.skip_cost == never ? levels[task.priority] : optional);
        worth.push_back(task.worth);
        mean_worth += (static_cast<double>(task.worth) - mean_worth) / std::ssize(worth);
        is_weighted |= task.worth != worth.front();
    }
}

Rank rank_of(const Problem& problem, const Evaluation& evaluation) {
    const PriorityLevels levels(problem);
    Rank rank = levels.empty_rank();
    rank.objective = evaluation.objective();
    for (const int task : evaluation.unserved) {
        if (levels.of_task[task] != PriorityLevels::optional) levels.leave_out(task, rank);
    }
    if (problem.preferences.use_every_vehicle) {
        for (const VehicleType& type : problem.vehicle_types) rank.idle_vehicles += type.count;
        rank.idle_vehicles -= static_cast<int>(evaluation.routes.size());
    }
    return rank;
}

}  // namespace rahyab::model
