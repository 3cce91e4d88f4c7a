#include "routing/dispatch/replan/retrace.hpp"

#include <algorithm>
#include <cmath>

#include "routing/model/evaluator.hpp"

namespace rahyab::dispatch {
namespace {

using model::CallKind;
using model::Mode;

/// A call, as the walk through the day sees it.
struct Waypoint {
    model::Call* call = nullptr;
    const model::CallResult* result = nullptr;
    double set_out = 0;
    std::vector<Mode> modes;  ///< The one that it has comes first. Dead ends are taken off.
    std::size_t chosen = 0;
};

std::vector<Mode> modes_of(const model::Problem& problem, const model::Call& call) {
    std::vector<Mode> modes;
    if (call.kind == CallKind::task) {
        modes = problem.tasks[call.index].modes;
    } else {
        for (const model::Place entry : problem.sites[call.index].places) {
            for (const model::Place exit : problem.sites[call.index].places) {
                if (entry == exit || call.kind == CallKind::transfer)
                    modes.push_back({entry, exit});
            }
        }
    }
    std::ranges::stable_partition(modes, [&](Mode mode) {
        return mode.entry == call.mode.entry && mode.exit == call.mode.exit;
    });
    return modes;
}

double metres_of_leg(const model::Roads& roads, int type, const Waypoint& from,
                     const Waypoint& to) {
    const Mode mode = to.modes[to.chosen];
    const model::Drive approach = roads.drive(type, from.modes[from.chosen].exit, mode.entry,
                                              to.set_out, to.result->approach_share);
    if (to.call->kind != CallKind::task || mode.entry == mode.exit) return approach.metres;
    return approach.metres +
           roads.serve(type, mode.entry, mode.exit, to.result->start, to.result->service_share)
               .metres;
}

}  // namespace

void retrace(const model::Problem& problem, const std::vector<double>& leg_metres,
             model::Route& route) {
    if (leg_metres.empty()) return;
    const model::RouteResult driven = evaluate(problem, {{route}}).routes.front();
    if (!std::isfinite(driven.totals.seconds)) return;
    std::vector<Waypoint> points;
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        model::Call& call = route.calls[at];
        if (call.index < 0) continue;
        points.push_back({&call, &driven.calls[at], at > 0 ? driven.calls[at - 1].depart : 0,
                          modes_of(problem, call)});
    }
    if (points.size() != leg_metres.size() + 1) return;

    // Depth first. A mode from which no way leads on is struck, so each leg is tried once.
    constexpr double rounding_metres = 0.02;
    for (std::size_t at = 0; at < points.size();) {
        Waypoint& point = points[at];
        if (point.chosen == point.modes.size()) {
            if (at == 0) return;
            point.chosen = 0;
            Waypoint& before = points[--at];
            before.modes.erase(before.modes.begin() + static_cast<std::ptrdiff_t>(before.chosen));
        } else if (at == 0 || std::abs(metres_of_leg(*problem.roads, route.vehicle_type,
                                                     points[at - 1], point) -
                                       leg_metres[at - 1]) <= rounding_metres) {
            ++at;
        } else {
            ++point.chosen;
        }
    }
    for (const Waypoint& point : points) point.call->mode = point.modes[point.chosen];
}

}  // namespace rahyab::dispatch
