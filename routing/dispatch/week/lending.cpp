#include "routing/dispatch/week/lending.hpp"

#include <algorithm>
#include <functional>

namespace rahyab::dispatch {

int vehicles_in(const Week& week) {
    int count = 0;
    for (const model::VehicleType& type : week.days.front().problem.vehicle_types)
        count += type.count;
    return count;
}

bool has_optional_work(const Weekday& day) {
    return std::ranges::any_of(
        day.problem.tasks, [](const model::Task& task) { return task.skip_cost < model::never; });
}

void lend_vehicles(double need, Week& week) {
    constexpr double may_fit = 1.05;
    const int owned = vehicles_in(week);
    // They would take the place of vehicles of another type, or go out for optional work.
    if (week.days.front().problem.vehicle_types.size() > 1 || need > may_fit * owned ||
        std::ranges::any_of(week.days, has_optional_work)) {
        return;
    }
    for (Weekday& day : week.days) day.problem.vehicle_types.front().count += 1 + owned / 5;
}

void take_back_vehicles(int owned, Week& week, WeekPlan& plan) {
    if (vehicles_in(week) == owned) return;
    for (Weekday& day : week.days) day.problem.vehicle_types.front().count = owned;
    for (auto& [routes] : plan.plans) {
        if (std::ssize(routes) <= owned) continue;
        std::ranges::stable_sort(routes, std::greater{},
                                 [](const model::Route& route) { return route.calls.size(); });
        routes.resize(owned);
    }
}

}  // namespace rahyab::dispatch
