#include "routing/dispatch/week/routes/judged.hpp"

#include <algorithm>
#include <numeric>

namespace rahyab::dispatch {

Judged judge(const Week& week, WeekPlan plan, int threads) {
    Judged judged{std::move(plan)};
    model::Totals totals;
    double routes = 0;
    double driving_cost = 0;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        const search::Part due =
            due_on(week.days[day], judged.plan.patterns, judged.plan.plans[day]);
        const model::Evaluation& evaluation =
            judged.evaluations.emplace_back(evaluate(due.problem, due.plan, threads));
        for (const int index : evaluation.unserved) {
            const model::Task& task = due.problem.tasks[index];
            if (task.skip_cost == model::never) judged.missing[task.priority] += task.worth;
        }
        for (const model::RouteResult& route : evaluation.routes) {
            ++routes;
            for (const model::CallResult& call : route.calls) {
                driving_cost += call.approach.cost + call.service.cost;
            }
        }
        judged.unserved += static_cast<int>(evaluation.unserved.size());
        judged.objective += evaluation.objective();
        totals += evaluation.totals;
    }
    const std::vector<int> fleet = fleet_needed(week, judged.plan);
    judged.fleet = std::reduce(fleet.begin(), fleet.end());
    judged.cost_of_a_visit = driving_cost / std::max(totals.tasks, 1);
    judged.cost_of_a_route = totals.cost / std::max(routes, 1.0);
    return judged;
}

ByWeekday real_needs(const Week& week, const Judged& judged) {
    // No plan fills every vehicle to the minute.
    constexpr double usable_time = 0.985;
    ByWeekday needs{};
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        const std::vector<model::Route>& routes = judged.plan.plans[day].routes;
        const model::Evaluation& evaluation = judged.evaluations[day];
        double need = 0;
        for (std::size_t route = 0; route < routes.size(); ++route) {
            need +=
                evaluation.routes[route].totals.seconds / usable_time /
                working_seconds(week.days[day].problem.vehicle_types[routes[route].vehicle_type]);
        }
        const double served = std::max(evaluation.totals.tasks, 1);
        needs[week.days[day].number] =
            need * (1 + static_cast<double>(evaluation.unserved.size()) / served);
    }
    return needs;
}

}  // namespace rahyab::dispatch
