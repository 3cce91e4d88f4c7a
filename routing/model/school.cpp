#include "routing/model/school.hpp"

#include <algorithm>

namespace rahyab::model {

bool Student::may_ride(int vehicle_type) const {
    return vehicle_types.empty() || std::ranges::count(vehicle_types, vehicle_type) > 0;
}

std::vector<int> count_riders(const SchoolProblem& problem, const std::vector<int>& stops) {
    std::vector<int> riders(problem.stops.size());
    for (const int stop : stops) {
        if (stop != no_stop) ++riders[stop];
    }
    return riders;
}

Task with_riders(const SchoolProblem& problem, int stop, int riders) {
    Task task = problem.buses.tasks[stop];
    task.demand = {static_cast<double>(riders)};
    task.service_seconds += riders * problem.boarding_seconds;
    task.ride = problem.schools[problem.stops[stop].school];
    return task;
}

Problem with_riders(const SchoolProblem& problem, const SchoolPlan& plan) {
    Problem loaded = without_tasks(problem.buses);
    const std::vector<int> riders = count_riders(problem, plan.stops);
    for (int stop = 0; stop < std::ssize(riders); ++stop)
        loaded.tasks.push_back(with_riders(problem, stop, riders[stop]));
    return loaded;
}

double ride_seconds(const SchoolProblem& problem, const Route& route, const RouteResult& result,
                    std::size_t call) {
    std::size_t school = call;
    while (route.calls[school].kind == CallKind::task) problem.is_to_school() ? ++school : --school;
    return problem.is_to_school() ? result.calls[school].arrive - result.calls[call].depart
                                  : result.calls[call].arrive - result.calls[school].depart;
}

SchoolEvaluation evaluate(const SchoolProblem& problem, const SchoolPlan& plan, int threads) {
    SchoolEvaluation result;
    result.buses = evaluate(with_riders(problem, plan), plan.routes, threads);

    const std::vector<int> riders = count_riders(problem, plan.stops);
    std::vector<int> route_at(problem.stops.size(), -1);
    for (int index = 0; index < std::ssize(plan.routes.routes); ++index) {
        const Route& route = plan.routes.routes[index];
        for (std::size_t call = 0; call < route.calls.size(); ++call) {
            if (route.calls[call].kind != CallKind::task) continue;
            const int stop = route.calls[call].index;
            route_at[stop] = index;
            result.opening_cost += problem.stops[stop].opening_cost;
            if (riders[stop] == 0) continue;
            const double ride = ride_seconds(problem, route, result.buses.routes[index], call);
            result.seconds_ridden += riders[stop] * ride;
            result.longest_ride_seconds = std::max(result.longest_ride_seconds, ride);
        }
    }

    double metres_to_school = 0;
    for (int index = 0; index < std::ssize(problem.students); ++index) {
        const Student& student = problem.students[index];
        const int stop = plan.stops[index];
        if (stop == no_stop) {
            ++(student.may_walk ? result.walkers : result.left_out);
            if (student.may_walk) metres_to_school += student.metres_to_school;
            continue;
        }
        ++result.riders;
        const int route = route_at[stop];
        const auto note = [&](Misplacement::Kind kind) {
            result.misplaced.push_back({kind, index, route});
        };
        const auto walk = std::ranges::find(student.walks, stop, &Walk::stop);
        if (walk == student.walks.end() || problem.stops[stop].school != student.school) {
            note(Misplacement::Kind::out_of_reach);
        } else {
            result.metres_to_stops += walk->metres;
        }
        if (route < 0) {
            note(Misplacement::Kind::no_bus);
        } else if (!student.may_ride(plan.routes.routes[route].vehicle_type)) {
            note(Misplacement::Kind::wrong_bus);
        }
    }

    result.fares = problem.fare * result.riders;
    result.travel_cost = result.buses.totals.cost;
    result.walking_cost =
        problem.cost_per_metre_walked * (result.metres_to_stops + metres_to_school);
    result.riding_cost = problem.cost_per_second_ridden * result.seconds_ridden;
    if (!problem.are_all_to_ride()) result.left_out_cost = problem.left_out_cost * result.left_out;
    return result;
}

}  // namespace rahyab::model
