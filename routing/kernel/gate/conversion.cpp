#include "routing/kernel/gate/conversion.hpp"

#include <algorithm>
#include <utility>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/repeat_visits.hpp"
#include "routing/kernel/days/timetable.hpp"

namespace rahyab::kernel {
namespace {

using model::CallKind;

void add_route(const model::Route& route, std::vector<char>& is_listed, Solution& solution) {
    const Workspace& work = solution.work();
    std::vector<int> nodes;
    // Only its times tell which window a call is in.
    const model::RouteResult times =
        work.uses.several_windows ? simulate(work.problem, route) : model::RouteResult{};
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        const model::Call& call = route.calls[at];
        if (call.kind == CallKind::driver_break) continue;
        if (call.kind == CallKind::task && std::exchange(is_listed[call.index], 1) != 0) continue;
        nodes.push_back(work.node_of(call, times.calls.empty() ? 0 : times.calls[at].start));
    }
    nodes = as_day(work, route.vehicle_type, nodes);
    if (nodes.empty()) return;
    DaySettings settings{route.vehicle_type};
    const VehicleRules& rules = work.rules[route.vehicle_type];
    if (rules.legs->varies_by_hour() && rules.type->may_leave_late) {
        settings.earliest_leave = Seconds(route.calls.front().not_before);
    }
    const int day = solution.new_day(settings);
    set_day(solution, day, nodes);
    settle(solution, day);
}

/// Puts each cut where the plan's waits imply it, or else where it costs least.
void restore_cuts(const model::Plan& plan, Solution& solution) {
    const Workspace& work = solution.work();
    std::vector<double> waits(work.task_count);
    for (const model::Route& route : plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind == CallKind::task) waits[call.index] = call.not_before;
        }
    }
    std::vector<int> loose;
    for (int task = 0; task < work.task_count; ++task) {
        const int before = served_siblings(solution, task).before;
        if (!solution.is_served(task) || before < 0) continue;
        Cut cut(solution, before, task);
        if (!cut.is_possible()) {
            const auto [trip, position] = solution.where(task);
            solution.remove(trip, position, position + 1, loose);
            tidy(solution, solution.trip(trip).day);
            continue;
        }
        const double without_cut = solution.value();
        cut.set(Seconds(waits[task] - work.problem.tasks[task].least_gap_seconds));
        if (solution.value() > without_cut) cut.set_best();
    }
}

model::Call call_at(const Solution& solution, const Visit& visit, CallKind site_kind) {
    const Workspace& work = solution.work();
    const model::Mode mode = work.modes[visit.node];
    const double opens = work.hours[visit.node].open;
    if (visit.task >= 0) {
        return {CallKind::task, visit.task, mode,
                std::max(opens, solution.windows()[visit.task].open)};
    }
    const Node& node = work.nodes[visit.node];
    return {node.is_transfer ? CallKind::transfer : site_kind, node.site, mode, opens};
}

}  // namespace

model::Route route_of(const Solution& solution, int index) {
    const Day& day = solution.day(index);
    const Trip& first = solution.trip(day.trips.front());
    model::Route route{day.type, {call_at(solution, first.visits.front(), CallKind::start)}};
    // A day that is late anyway is least so if it leaves at once.
    const bool may_wait = solution.work().uses.times && day.cost.lateness == Seconds();
    route.calls.front().not_before = (may_wait ? day.times.leave : first.opening.earliest).value;
    for (const int number : day.trips) {
        const Trip& trip = solution.trip(number);
        for (int at = 1; at <= trip.last(); ++at) {
            if (at - 1 == trip.break_after) {
                const bool is_on_the_way =
                    trip.is_break_prompt &&
                    solution.work().rules[day.type].driver_break->may_interrupt_drive;
                route.calls.push_back(
                    {.kind = CallKind::driver_break, .index = -1, .is_on_the_way = is_on_the_way});
            }
            route.calls.push_back(call_at(solution, trip.visits[at], CallKind::end));
        }
    }
    return route;
}

model::Plan plan_of(const Solution& solution) {
    model::Plan plan;
    for (int day = 0; day < std::ssize(solution.days()); ++day) {
        if (!solution.day(day).trips.empty()) plan.routes.push_back(route_of(solution, day));
    }
    return plan;
}

Draft draft_of(const Workspace& work, const model::Plan& plan) {
    Solution solution(work);
    // Dear but finite, so that days that are late can still be compared.
    solution.prices = {.overload = 0, .lateness = 1e5};
    std::vector<char> is_listed(work.task_count);
    for (const model::Route& route : plan.routes) {
        if (solution.idle_vehicles(route.vehicle_type) > 0) add_route(route, is_listed, solution);
    }
    if (work.uses.gaps) restore_cuts(plan, solution);
    settle_edits(solution);
    return solution.draft();
}

}  // namespace rahyab::kernel
