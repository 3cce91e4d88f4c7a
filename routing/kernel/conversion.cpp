#include "routing/kernel/conversion.hpp"

#include <algorithm>

#include "routing/kernel/repeat_visits.hpp"
#include "routing/kernel/timetable.hpp"

namespace rahyab::search {
namespace {

using model::CallKind;

void add_route(const Workspace& work, const model::Route& route, Change& change) {
    const int index = change.open_tour(route.vehicle_type);
    std::vector<int> nodes;
    for (const model::Call& call : route.calls) {
        if (call.kind == CallKind::driver_break) continue;
        if (call.kind == CallKind::task) {
            if (change.solution().tour_of[call.index] != absent) continue;
            change.move_task(call.index, index);
        }
        nodes.push_back(node_of(work, call));
    }
    Tour& tour = change.edit(index);
    const Fleet& fleet = work.fleets[tour.type];
    if (fleet.legs->varies_by_hour() && fleet.type->may_leave_late) {
        tour.earliest_leave = route.calls.front().not_before;
    }
    assign(work, change.windows(), tour, nodes);
}

/// Puts each cut where the plan's waits imply it, or as near as the tours allow.
void restore_cuts(const Workspace& work, const model::Plan& plan, Change& change) {
    std::vector<double> waits(work.task_count);
    for (const model::Route& route : plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind == CallKind::task) waits[call.index] = call.not_before;
        }
    }
    for (int task = 0; task < work.task_count; ++task) {
        const int index = change.solution().tour_of[task];
        const int before = served_siblings(work, change.solution(), task).before;
        if (index < 0 || before < 0) continue;
        if (const std::optional<CutRange> range = cut_range(work, change, before, task)) {
            const double planned = waits[task] - work.problem.tasks[task].least_gap_seconds;
            const double cut =
                waits[task] > 0 ? std::max(planned, range->earliest) : range->without_waiting;
            set_cut(work, change, before, task, cut);
            continue;
        }
        Tour& tour = change.edit(index);
        tour.visits[tour.position_of(task)].stop = struck_out;
        change.move_task(task, absent);
        remove_struck(work, change.windows(), tour);
    }
}

}  // namespace

model::Route route_of(const Workspace& work, const Windows& windows, const Tour& tour) {
    const Day day = shortest_day(work, windows, tour);
    model::Route route{tour.type, {}};
    for (int at = 0; at < tour.size(); ++at) {
        const auto [stop, site] = work.nodes[tour.visits[at].node];
        model::Call call{CallKind::transfer, site, work.modes[tour.visits[at].node]};
        if (work.is_task(stop)) {
            call.kind = CallKind::task;
            call.index = stop;
            call.not_before = windows[stop].open;
        } else if (at == 0) {
            call.kind = CallKind::start;
            call.not_before = day.leave;
        } else if (at == tour.size() - 1) {
            call.kind = CallKind::end;
        }
        route.calls.push_back(call);
        if (at == day.break_after) route.calls.push_back({CallKind::driver_break, -1, {}});
    }
    return route;
}

model::Plan plan_of(const Workspace& work, const Solution& solution) {
    model::Plan plan;
    for (const Tour& tour : solution.tours) {
        if (tour.tasks > 0) plan.routes.push_back(route_of(work, solution.windows, tour));
    }
    return plan;
}

Solution solution_of(const Workspace& work, const model::Plan& plan) {
    Solution solution(work);
    Change change(work, solution);
    for (const model::Route& route : plan.routes) {
        if (change.idle_vehicles(route.vehicle_type) > 0) add_route(work, route, change);
        change.keep();
    }
    if (work.uses.gaps) restore_cuts(work, plan, change);
    change.keep();
    solution.recount(work);
    return solution;
}

int node_of(const Workspace& work, const model::Call& call) {
    const auto has_mode = [&](int node) {
        return work.modes[node].entry == call.mode.entry && work.modes[node].exit == call.mode.exit;
    };
    if (call.kind == CallKind::task) {
        const auto nodes = work.nodes_of(call.index);
        const auto match = std::ranges::find_if(nodes, has_mode);
        return match == nodes.end() ? nodes.front() : *match;
    }
    const bool is_transfer = call.kind == CallKind::transfer;
    const int stop = is_transfer ? work.transfer_stop(call.index) : work.terminal_stop();
    int found = static_cast<int>(work.nodes.size()) - 1;
    for (int node = found; node >= 0 && !work.is_task(work.nodes[node].stop); --node) {
        if (work.nodes[node].stop != stop || work.nodes[node].site != call.index) continue;
        if (has_mode(node)) return node;
        found = node;
    }
    return found;
}

}  // namespace rahyab::search
