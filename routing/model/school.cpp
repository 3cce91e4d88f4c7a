#include "routing/model/school.hpp"

#include <algorithm>

namespace rahyab::model {

Problem with_riders(const SchoolProblem& problem, const SchoolPlan& plan) {
    Problem loaded = problem.buses;
    for (Task& stop : loaded.tasks) stop.demand = {0};
    for (const int stop : plan.stops) {
        if (stop != no_stop) ++loaded.tasks[stop].demand[0];
    }
    return loaded;
}

double ride_seconds(const SchoolProblem& problem, const RouteResult& route, std::size_t call) {
    return problem.is_to_school() ? route.calls.back().arrive - route.calls[call].depart
                                  : route.calls[call].arrive - route.calls.front().depart;
}

SchoolEvaluation evaluate(const SchoolProblem& problem, const SchoolPlan& plan) {
    constexpr double rounding_seconds = 0.01;
    SchoolEvaluation result;
    result.buses = evaluate(with_riders(problem, plan), plan.routes);

    std::vector<bool> is_open(problem.buses.tasks.size());
    for (std::size_t route = 0; route < plan.routes.routes.size(); ++route) {
        const std::vector<Call>& calls = plan.routes.routes[route].calls;
        for (std::size_t call = 0; call < calls.size(); ++call) {
            if (calls[call].kind != CallKind::task) continue;
            is_open[calls[call].index] = true;
            result.opening_cost += problem.opening_costs[calls[call].index];
            const double ride = ride_seconds(problem, result.buses.routes[route], call);
            result.longest_ride_seconds = std::max(result.longest_ride_seconds, ride);
            if (ride > problem.longest_ride_seconds + rounding_seconds) ++result.faults;
        }
    }

    for (std::size_t student = 0; student < problem.students.size(); ++student) {
        const int stop = plan.stops[student];
        ++(stop == no_stop ? result.left_out : result.riders);
        if (stop == no_stop) continue;
        const std::vector<Walk>& walks = problem.students[student].walks;
        const auto walk = std::ranges::find(walks, stop, &Walk::stop);
        if (walk == walks.end() || !is_open[stop]) {
            ++result.faults;
        } else {
            result.metres_walked += walk->metres;
        }
    }

    result.fares = problem.fare * result.riders;
    result.travel_cost = result.buses.totals.cost;
    result.walking_cost = problem.cost_per_metre_walked * result.metres_walked;
    if (problem.left_out_cost != never) {
        result.left_out_cost = problem.left_out_cost * result.left_out;
    }
    return result;
}

}  // namespace rahyab::model
