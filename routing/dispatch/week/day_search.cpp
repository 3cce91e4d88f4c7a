#include "routing/dispatch/week/day_search.hpp"

#include <algorithm>

#include "routing/dispatch/week/lending.hpp"

namespace rahyab::dispatch {

DaySearch::DaySearch(const Week& week, const Judged& now, const Round& round, const Strain& strain,
                     const Workload& load, std::vector<bool> may_spare_vehicle,
                     double stranger_penalty)
    : week_(week),
      now_(now),
      round_(round),
      strain_(strain),
      load_(load),
      may_spare_vehicle_(std::move(may_spare_vehicle)),
      stranger_penalty_(stranger_penalty),
      roster_(name_crews(week, now.plan)),
      usual_(usual_crews(week, now.plan, roster_)) {}

model::Plan DaySearch::run(std::size_t day, search::Options options) const {
    const Weekday& weekday = week_.days[day];
    search::Part due = due_on(weekday, now_.plan.patterns, now_.plan.plans[day]);
    if (!round_.keeps_crews) {
        // A drawing must show whether its full days can do without a further vehicle.
        const double need = strain_.need(load_, weekday.number);
        const std::optional<int> fleet = strain_.fleet();
        if (!due.plan.routes.empty()) options.start = &due.plan;
        if (options.start != nullptr || (fleet && need > *fleet - 1)) {
            for (model::VehicleType& type : due.problem.vehicle_types)
                type.fixed_cost += owning_price(day);
        }
        return {due.in_whole(search::solve(due.problem, options))};
    }

    CrewWishes wishes{.fleet = fleet_needed(week_, now_.plan),
                      .of_route = roster_[day],
                      .penalty = stranger_penalty_};
    if (!round_.is_lead) {
        for (const int task : due.tasks) wishes.of_task.push_back(usual_[weekday.chore_of[task]]);
    }
    price_vehicles(day, wishes);
    if (!round_.is_warm && may_spare_vehicle_[day]) {
        // Trips pass freely only between vehicles of one type, and the fleet comes first.
        for (std::size_t type = 0; type < wishes.fleet.size(); ++type) {
            due.problem.vehicle_types[type].fixed_cost += wishes.crew_prices[type];
        }
        options.start = &due.plan;
        return {due.in_whole(search::solve(due.problem, options))};
    }
    options.is_warm = round_.is_warm;
    return {due.in_whole(search_with_crews(due.problem, due.plan, wishes, options))};
}

double DaySearch::owning_price(std::size_t day) const {
    if (has_optional_work(week_.days[day])) return 0;
    return static_cast<double>(week_.days.size()) * now_.cost_of_a_route;
}

void DaySearch::price_vehicles(std::size_t day, CrewWishes& wishes) const {
    wishes.spare_price = owning_price(day);
    const std::vector<model::Plan>& plans = now_.plan.plans;
    for (int type = 0; type < std::ssize(wishes.fleet); ++type) {
        const auto is_busiest = [&](const model::Plan& plan) {
            return std::ranges::count(plan.routes, type, &model::Route::vehicle_type) ==
                   wishes.fleet[type];
        };
        const auto busiest = static_cast<double>(std::ranges::count_if(plans, is_busiest));
        wishes.crew_prices.push_back(is_busiest(plans[day]) ? wishes.spare_price / busiest : 0);
    }
}

}  // namespace rahyab::dispatch
