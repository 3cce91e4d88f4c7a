#include "routing/dispatch/replan/holds.hpp"

#include <algorithm>

#include "routing/model/ranking.hpp"

namespace rahyab::dispatch {

MovePrices move_prices(const model::Problem& problem, const std::vector<RedrivenDay>& days) {
    // In mean drives to a task. A crew would not see the point of a change that saves less.
    constexpr double usual_drives = 3;
    constexpr double forced_drives = 10;
    double driving = 0;
    int tasks = 0;
    for (const RedrivenDay& day : days) {
        tasks += day.result.totals.tasks;
        for (const model::CallResult& call : day.result.calls) {
            if (call.approach.seconds == model::never) break;
            driving += call.approach.cost + call.service.cost;
        }
    }
    // Where driving is free, any price keeps work from moving for nothing.
    constexpr double least_drive = 1e-4;
    const double drive = std::max(driving / std::max(tasks, 1), least_drive);
    const double vehicle =
        std::ranges::max(problem.vehicle_types, {}, &model::VehicleType::fixed_cost).fixed_cost;
    return {usual_drives * drive, forced_drives * drive + vehicle};
}

Holds::Holds(const model::Problem& problem, const std::vector<EarlierDay>& days, Keep keep,
             MovePrices prices)
    : problem_(&problem), days_(&days), prices_(prices), tasks_(problem.tasks.size()) {
    const Grip usual = keep == Keep::order     ? Grip::order
                       : keep == Keep::vehicle ? Grip::vehicle
                                               : Grip::price;
    for (int index = 0; index < std::ssize(days); ++index) {
        const EarlierDay& day = days[index];
        const auto if_allowed = [&](int task, Grip grip) {
            const bool may_stay =
                day.type() != missing_vehicle && may_serve(problem.tasks[task], day.type());
            return may_stay ? grip : Grip::none;
        };
        int turn = 0;
        for (const int task : day.ordered_tasks()) {
            tasks_[task] = {index, if_allowed(task, usual), turn++};
        }
        for (const int task : day.unplaced) {
            tasks_[task] = {index, if_allowed(task, Grip::vehicle)};
        }
    }
}

int Holds::Held::seniority() const {
    if (day < 0) return 0;
    if (!is_firm()) return 1;
    if (is_insisted_on) return 4;
    return turn < 0 ? 2 : 3;
}

bool Holds::release(int task) {
    if (!is_firm(task)) return false;
    tasks_[task].is_released = true;
    return true;
}

bool Holds::insist_on(int task) {
    Held& held = tasks_[task];
    if (!held.is_released) return false;
    held.is_released = false;
    held.is_insisted_on = true;
    return true;
}

model::Problem Holds::tied_problem() const {
    model::Problem tied = *problem_;
    const model::PriorityLevels levels(*problem_);
    for (int index = 0; index < std::ssize(tasks_); ++index) {
        model::Task& task = tied.tasks[index];
        const int level = levels.of_task[index];
        const int rank = level == model::PriorityLevels::optional ? 0 : levels.count - level;
        task.priority = rank * seniorities + tasks_[index].seniority();
        tie(tasks_[index], task);
    }
    // Evening out the days is no reason for a change, but waiting is still worth cutting for free.
    constexpr double next_to_nothing = 1e-9;
    tied.preferences.tie_allowance = std::min(tied.preferences.tie_allowance, next_to_nothing);
    return tied;
}

void Holds::tie(const Held& held, model::Task& task) const {
    if (held.grip == Grip::none) return;
    const int type = (*days_)[held.day].type();
    if (held.is_firm()) {
        task.vehicle_types = {type};
        task.skip_cost = model::never;
        task.worth = 1;  // The fewest are to give way, whatever their amounts.
        if (held.grip == Grip::order) task.turn = held.turn;
        return;
    }
    const double price = held.is_released ? prices_.forced : prices_.usual;
    task.affinities.push_back({{type}, price});
    task.skip_cost += price;
}

void drop_strangers(const model::Problem& problem, model::Plan& plan) {
    for (model::Route& route : plan.routes) {
        std::erase_if(route.calls, [&](const model::Call& call) {
            return call.kind == model::CallKind::task &&
                   !may_serve(problem.tasks[call.index], route.vehicle_type);
        });
    }
    std::erase_if(plan.routes, [](const model::Route& route) { return tasks_on(route).empty(); });
}

}  // namespace rahyab::dispatch
