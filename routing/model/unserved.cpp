#include "routing/model/unserved.hpp"

#include <algorithm>

#include "routing/model/simulation.hpp"
#include "routing/model/tolerance.hpp"
#include "routing/packing/floor_packer.hpp"

namespace rahyab::model {
namespace {

using enum UnservedReason;

bool fits_capacity(const Task& task, const VehicleType& type) {
    for (std::size_t d = 0; d < task.demand.size(); ++d) {
        if (task.demand[d] > type.capacity[d] * (1 + load_tolerance)) return false;
    }
    return true;
}

bool fits_floor(const Task& task, const VehicleType& type) {
    if (!type.floor || task.items.empty()) return true;
    const packing::Order order = task.items;
    return packing::FloorPacker(*type.floor, false).layout({&order, 1}).has_value();
}

std::vector<Call> calls_at(const Problem& problem, CallKind kind, const std::vector<int>& sites) {
    std::vector<Call> calls;
    for (const int site : sites) {
        if (site < 0) {
            calls.push_back({kind, site, {anywhere, anywhere}});
            continue;
        }
        for (const Place place : problem.sites[site].places) {
            calls.push_back({kind, site, {place, place}});
        }
    }
    return calls;
}

/// The choices for each call of a day that serves the task alone.
std::vector<std::vector<Call>> stages_alone(const Problem& problem, int task,
                                            const VehicleType& type) {
    std::vector<std::vector<Call>> stages{calls_at(problem, CallKind::start, {type.start_site}),
                                          {}};
    for (const Mode& mode : problem.tasks[task].modes) {
        stages.back().push_back({CallKind::task, task, mode});
    }
    if (unloads_after_last_trip(problem, type)) {
        stages.push_back(calls_at(problem, CallKind::transfer, type.transfer_sites));
    }
    stages.push_back(calls_at(problem, CallKind::end, {type.end_site}));
    return stages;
}

/// What first stops this day, or `fleet_full` if nothing does.
UnservedReason obstacle(const Problem& problem, const Route& route) {
    const VehicleType& type = problem.vehicle_types[route.vehicle_type];
    const RouteResult result = simulate(problem, route);
    for (const CallResult& call : result.calls) {
        if (call.approach.seconds == never || call.service.seconds == never) return unreachable;
    }
    if (result.totals.metres > type.most_metres + distance_tolerance) return too_far;
    for (std::size_t at = 1; at + 1 < route.calls.size(); ++at) {
        const double close = window_of(problem, type, route.calls[at]).close;
        if (result.calls[at].start > close + time_tolerance) {
            return at == 1 ? window_missed : transfer_closed;
        }
    }
    const double back = result.calls.back().depart;
    double needed =
        result.totals.seconds - (type.may_leave_late ? result.totals.waiting_seconds : 0);
    double delay = 0;
    if (type.driver_break && back > type.driver_break->window.close) {
        needed += type.driver_break->seconds;
        delay = std::max(0.0, type.driver_break->seconds - result.totals.waiting_seconds);
    }
    const bool runs_over = back + delay > type.shift.close + time_tolerance ||
                           needed > type.longest_day_seconds + time_tolerance;
    return runs_over ? shift_too_short : fleet_full;
}

/// The obstacle that the best choice of calls meets.
UnservedReason furthest_obstacle(const Problem& problem,
                                 const std::vector<std::vector<Call>>& stages, Route& route) {
    if (route.calls.size() == stages.size()) return obstacle(problem, route);
    UnservedReason furthest = unreachable;
    for (const Call& call : stages[route.calls.size()]) {
        route.calls.push_back(call);
        furthest = std::max(furthest, furthest_obstacle(problem, stages, route));
        route.calls.pop_back();
        if (furthest == fleet_full) break;
    }
    return furthest;
}

UnservedReason reason_for(const Problem& problem, int index, int vehicle_type) {
    const Task& task = problem.tasks[index];
    const VehicleType& type = problem.vehicle_types[vehicle_type];
    if (type.count == 0 || !may_serve(task, vehicle_type)) return no_vehicle_allowed;
    if (!fits_capacity(task, type)) return too_large;
    if (!fits_floor(task, type)) return does_not_fit_floor;
    Route route{vehicle_type, {}};
    return furthest_obstacle(problem, stages_alone(problem, index, type), route);
}

/// Whether the gaps between a task's repeat visits alone need more time than their windows and
/// the shifts offer.
bool gaps_overrun(const Problem& problem, int task, const std::vector<int>& follower) {
    Window day{never, 0};
    for (const VehicleType& type : problem.vehicle_types) {
        day = {std::min(day.open, type.shift.open), std::max(day.close, type.shift.close)};
    }
    while (problem.tasks[task].follows >= 0) task = problem.tasks[task].follows;
    double start = std::max(day.open, problem.tasks[task].window.open);
    for (task = follower[task]; task >= 0; task = follower[task]) {
        const Task& visit = problem.tasks[task];
        start = std::max(start + visit.least_gap_seconds, visit.window.open);
        if (start > visit.window.close || start >= day.close) return true;
    }
    return false;
}

}  // namespace

std::vector<UnservedReason> explain_unserved(const Problem& problem,
                                             const std::vector<int>& tasks) {
    const std::vector<int> follower = next_visits(problem);
    std::vector<UnservedReason> reasons;
    for (const int task : tasks) {
        UnservedReason reason = no_vehicle_allowed;
        for (int type = 0; type < std::ssize(problem.vehicle_types) && reason != fleet_full;
             ++type) {
            reason = std::max(reason, reason_for(problem, task, type));
        }
        if (reason == fleet_full && gaps_overrun(problem, task, follower))
            reason = gap_does_not_fit;
        if (reason == fleet_full && problem.tasks[task].skip_cost != never) reason = not_worth_it;
        reasons.push_back(reason);
    }
    return reasons;
}

}  // namespace rahyab::model
