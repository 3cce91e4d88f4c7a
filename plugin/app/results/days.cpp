#include "plugin/app/results/days.hpp"

#include <algorithm>
#include <cmath>

#include "plugin/app/results/styles.hpp"
#include "routing/base/parallel.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::app {
namespace {

using model::CallKind;

const char* site_action(CallKind kind, model::Flow flow) {
    if (kind == CallKind::transfer) return flow == model::Flow::collection ? "unload" : "reload";
    return kind == CallKind::start ? "start" : "end";
}

/// Names the visit and puts it on the map.
void identify(Visit& visit, const Outcome& outcome, const model::Call& call) {
    static const Label driver_break{"break"};
    if (call.kind == CallKind::driver_break) {
        visit.label = &driver_break;
        visit.kind = visit.action = "break";
        visit.at = outcome.roads->location(visit.result->from);
        return;
    }
    if (call.kind == CallKind::task) {
        visit.label = &outcome.tasks[call.index];
        visit.task = &outcome.problem.tasks[call.index];
        visit.kind = visit.label->kind == WorkKind::street ? "street" : "stop";
        visit.action = "serve";
    } else {
        visit.label = &outcome.sites[call.index];
        visit.kind = outcome.problem.sites[call.index].is_depot ? "depot" : "disposal";
        visit.action = site_action(call.kind, outcome.problem.flow);
    }
    visit.at = visit.label->position;
}

void trace(Visit& visit, const travel::StreetRoads& roads, int type, const model::Call& call) {
    if (call.kind == CallKind::start || call.kind == CallKind::driver_break) return;
    const model::CallResult& result = *visit.result;
    // After a call that cannot be reached the clock means nothing, but the line still does.
    const auto finite = [](double time) { return std::isfinite(time) ? time : 0; };
    visit.approach = roads.trace_drive(type, result.from, call.mode.entry, finite(visit.set_out),
                                       result.approach_share);
    if (visit.task != nullptr && call.mode.entry != call.mode.exit) {
        visit.service = roads.trace_service(type, call.mode.entry, call.mode.exit,
                                            finite(result.start), result.service_share);
    }
}

Day untraced_day(const Outcome& outcome, std::size_t index) {
    const model::Route& route = outcome.plan.routes[index];
    Day day{outcome.vehicle_names[index], vehicle_colour(index),
            &outcome.problem.vehicle_types[route.vehicle_type], &outcome.evaluation.routes[index]};
    for (const model::Call& call : route.calls) {
        if (call.kind == CallKind::end && call.index < 0) break;  // It ends at its last visit.
        Visit visit;
        visit.seq = static_cast<int>(day.visits.size());
        visit.result = &day.result->calls[visit.seq];
        visit.trip = visit.result->trip + 1;
        visit.set_out =
            day.visits.empty() ? visit.result->depart : day.visits.back().result->depart;
        identify(visit, outcome, call);
        day.visits.push_back(std::move(visit));
    }
    return day;
}

}  // namespace

std::span<const Visit> Day::trip(int number) const {
    const auto range = std::ranges::equal_range(visits, number, {}, &Visit::trip);
    return {range.begin(), range.end()};
}

std::vector<Day> trace_days(const Outcome& outcome, int threads) {
    std::vector<Day> days(outcome.plan.routes.size());
    parallel_for(days.size(), threads, [&](std::size_t index, int) {
        const model::Route& route = outcome.plan.routes[index];
        days[index] = untraced_day(outcome, index);
        for (Visit& visit : days[index].visits) {
            trace(visit, *outcome.roads, route.vehicle_type, route.calls[visit.seq]);
        }
    });
    return days;
}

void extend(Line& line, const network::Trace& trace) {
    for (const network::TracePoint& point : trace.points) {
        // Rounded as it will be written, so that no step of the written line has no length.
        const LonLat next = network::to_coordinate(point.at).degrees();
        if (line.empty() || line.back() != next) line.push_back(next);
    }
}

Line line_through(std::span<const Visit> visits) {
    Line line;
    for (const Visit& visit : visits) {
        extend(line, visit.approach);
        extend(line, visit.service);
    }
    if (line.size() < 2) line.assign(2, line.empty() ? visits.front().at : LonLat(line[0]));
    return line;
}

}  // namespace rahyab::app
