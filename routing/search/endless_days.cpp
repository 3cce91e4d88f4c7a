#include "routing/search/endless_days.hpp"

#include <algorithm>

namespace rahyab::search {
namespace {

using model::CallKind;
using model::never;

bool is_always_open(model::Window window) {
    return window.close == never;
}

void append_day(const model::Problem& problem, model::Route& route, const model::Route& next) {
    route.calls.pop_back();
    if (route.calls.back().kind != CallKind::transfer) {
        const int site = problem.vehicle_types[route.vehicle_type].transfer_sites.front();
        const model::Place place = problem.sites[site].places.front();
        route.calls.push_back({CallKind::transfer, site, {place, place}});
    }
    route.calls.insert(route.calls.end(), next.calls.begin() + 1, next.calls.end());
}

}  // namespace

bool has_endless_days(const model::Problem& problem) {
    const auto is_endless = [&](const model::VehicleType& type) {
        return is_always_open(type.shift) && type.longest_day_seconds == never && !type.driver_break &&
               !type.transfer_sites.empty() && type.most_trips >= std::ssize(problem.tasks);
    };
    const auto is_untimed = [](const model::Task& task) { return is_always_open(task.window) && task.follows < 0; };
    return std::ranges::all_of(problem.vehicle_types, is_endless) &&
           std::ranges::all_of(problem.tasks, is_untimed) &&
           std::ranges::all_of(problem.sites, is_always_open, &model::Site::window);
}

model::Problem with_short_days(model::Problem problem) {
    constexpr int trips_a_day = 6;
    for (model::VehicleType& type : problem.vehicle_types) {
        if (type.count > 0) type.count = static_cast<int>(problem.tasks.size());
        type.most_trips = trips_a_day;
    }
    problem.preferences.use_every_vehicle = false;
    problem.preferences.balance = 0;
    return problem;
}

model::Plan joined_days(const model::Problem& problem, model::Plan short_days) {
    const bool shares_work = problem.preferences.balance > 0 || problem.preferences.use_every_vehicle;
    model::Plan plan;
    for (int index = 0; index < std::ssize(problem.vehicle_types); ++index) {
        const model::VehicleType& type = problem.vehicle_types[index];
        const int vehicles = type.fixed_cost > 0 && !shares_work ? 1 : type.count;
        std::vector<model::Route> days;
        for (model::Route& day : short_days.routes) {
            if (day.vehicle_type == index) days.push_back(std::move(day));
        }
        // Neighbours in the plan are near on the ground, so each vehicle takes a run of them.
        for (std::size_t at = 0; at < days.size(); ++at) {
            if (at == 0 || at * vehicles / days.size() != (at - 1) * vehicles / days.size()) {
                plan.routes.push_back(std::move(days[at]));
            } else {
                append_day(problem, plan.routes.back(), days[at]);
            }
        }
    }
    return plan;
}

}  // namespace rahyab::search
