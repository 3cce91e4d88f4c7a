#include "routing/kernel/gate/alone.hpp"

#include <algorithm>
#include <utility>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/mode_choice.hpp"
#include "routing/kernel/gate/conversion.hpp"

namespace rahyab::kernel {
namespace {

using model::UnservedReason;
using Obstacles = std::vector<std::vector<UnservedReason>>;

UnservedReason obstacle_alone(Solution& solution, int task, int type) {
    const Workspace& work = solution.work();
    const UnservedReason fixed = obstacle_to(work.problem, work.problem.tasks[task], type);
    if (fixed != UnservedReason::fleet_full) return fixed;
    const int node = work.first_node(task);
    const int day = solution.new_day({type});
    set_day(solution, day, as_day(work, type, {&node, 1}));
    ModeChooser(solution).improve_day(day);
    model::Route route = route_of(solution, day);
    solution.undo();
    const UnservedReason planned = obstacle_on(work.problem, route);
    // Under traffic the tables may have it leave a little too late.
    if (planned == UnservedReason::fleet_full || !work.uses.varying_legs()) return planned;
    route.calls.front().not_before = 0;
    return std::max(planned, obstacle_on(work.problem, route));
}

Obstacles all_obstacles(const model::Problem& problem) {
    const Workspace work(problem, 1, Orders::as_listed);
    Solution solution(work);
    Obstacles obstacles(work.task_count);
    for (int task = 0; task < work.task_count; ++task) {
        for (int type = 0; type < std::ssize(work.rules); ++type)
            obstacles[task].push_back(obstacle_alone(solution, task, type));
    }
    return obstacles;
}

bool is_of_time(UnservedReason reason) {
    return reason >= UnservedReason::window_missed && reason < UnservedReason::fleet_full;
}

/// A rule is to blame where the task is possible without it.
void blame(UnservedReason rule, const model::Problem& without_it, Obstacles& obstacles) {
    const auto has_any = [](const auto& own) { return std::ranges::any_of(own, is_of_time); };
    if (std::ranges::none_of(obstacles, has_any)) return;
    const Obstacles fewer = all_obstacles(without_it);
    for (std::size_t task = 0; task < obstacles.size(); ++task) {
        for (std::size_t type = 0; type < obstacles[task].size(); ++type) {
            UnservedReason& reason = obstacles[task][type];
            if (!is_of_time(reason)) continue;
            if (fewer[task][type] == UnservedReason::fleet_full) {
                reason = rule;
            } else if (reason == rule) {
                reason = fewer[task][type];
            }
        }
    }
}

}  // namespace

Obstacles obstacles_alone(const model::Problem& problem, std::span<const int> tasks) {
    if (tasks.empty()) return {};
    model::Problem listed = without_tasks(problem);
    for (const int task : tasks) listed.tasks.emplace_back(problem.tasks[task]).follows = -1;
    Obstacles obstacles = all_obstacles(listed);

    model::Problem easier = listed;
    bool is_easier = false;
    for (model::Task& task : easier.tasks) is_easier |= std::exchange(task.ready, 0) > 0;
    if (is_easier) blame(UnservedReason::ready_too_late, easier, obstacles);
    is_easier = false;
    for (model::VehicleType& type : listed.vehicle_types)
        is_easier |= std::exchange(type.driver_break, std::nullopt).has_value();
    if (is_easier) blame(UnservedReason::break_does_not_fit, listed, obstacles);
    return obstacles;
}

}  // namespace rahyab::kernel
