#include "routing/dispatch/week/calendar/week.hpp"

#include <algorithm>

namespace rahyab::dispatch {

void scale_amounts(model::Task& task, double factor) {
    for (double& amount : task.demand) amount *= factor;
    for (double& amount : task.pickup) amount *= factor;
}

search::Part due_on(const Weekday& day, const std::vector<Pattern>& patterns,
                    const model::Plan& plan) {
    const auto gathered = [&](int task) {
        return days_gathered(patterns[day.chore_of[task]], day.number);
    };
    std::vector<int> due;
    for (int task = 0; task < std::ssize(day.chore_of); ++task) {
        if (gathered(task) > 0) due.push_back(task);
    }
    std::vector<int> idle;
    idle.reserve(day.problem.vehicle_types.size());
    for (const model::VehicleType& type : day.problem.vehicle_types) idle.push_back(type.count);
    const auto is_task = [](const model::Call& call) { return call.kind == model::CallKind::task; };
    std::vector<model::Route> routes;
    for (model::Route route : plan.routes) {
        std::erase_if(route.calls, [&](const model::Call& call) {
            return is_task(call) && gathered(call.index) == 0;
        });
        if (std::ranges::none_of(route.calls, is_task)) continue;
        --idle[route.vehicle_type];
        routes.push_back(std::move(route));
    }

    search::Part part(day.problem, routes, due, idle);
    for (std::size_t index = 0; index < part.tasks.size(); ++index) {
        scale_amounts(part.problem.tasks[index], gathered(part.tasks[index]));
    }
    return part;
}

std::vector<int> fleet_needed(const Week& week, const WeekPlan& plan) {
    std::vector<int> most(week.days.front().problem.vehicle_types.size());
    for (const model::Plan& day : plan.plans) {
        std::vector<int> used(most.size());
        for (const model::Route& route : day.routes) {
            const int type = route.vehicle_type;
            most[type] = std::max(most[type], ++used[type]);
        }
    }
    return most;
}

}  // namespace rahyab::dispatch
