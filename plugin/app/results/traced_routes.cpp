#include "plugin/app/results/traced_routes.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "plugin/app/results/styles.hpp"
#include "routing/base/parallel.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::results {
namespace {

using model::CallKind;

const char* site_action(CallKind kind, model::Flow flow) {
    if (kind == CallKind::transfer) return flow == model::Flow::collection ? "unload" : "reload";
    return kind == CallKind::start ? "start" : "end";
}

/// Names the visit and puts it on the map.
void identify(Visit& visit, const solve::Outcome& outcome, const model::Call& call) {
    static const scenario::Label driver_break{"break"};
    if (call.kind == CallKind::driver_break) {
        visit.label = &driver_break;
        visit.kind = visit.action = "break";
        visit.at = outcome.job.roads->location(visit.result->from);
        return;
    }
    if (call.kind == CallKind::task) {
        visit.work = &outcome.job.work[call.index];
        visit.label = &visit.work->label;
        visit.task = &outcome.job.problem.tasks[call.index];
        visit.kind = visit.work->kind_name();
        visit.action = "serve";
    } else {
        visit.label = &outcome.job.sites[call.index];
        visit.kind = outcome.job.problem.sites[call.index].is_depot ? "depot" : "disposal";
        visit.action = site_action(call.kind, outcome.job.problem.flow);
    }
    visit.at = visit.label->at;
}

/// A break in mid-drive, and the visit that the drive goes on to.
void trace_halt(Visit& pause, Visit& next, const travel::StreetRoads& roads, int type,
                model::Place to) {
    const model::CallResult& result = *pause.result;
    std::tie(pause.approach, next.approach) =
        roads.trace_with_halt(type, result.from, to, pause.set_out, result.approach_share,
                              {result.start, result.depart - result.start});
    if (!pause.approach.points.empty()) pause.at = pause.approach.points.back().at;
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
    // A city's plan holds millions of these until all is written.
    visit.approach.points.shrink_to_fit();
    visit.approach.directions.shrink_to_fit();
}

TracedRoute untraced_route(const solve::Outcome& outcome, std::size_t index,
                           const std::string& colour) {
    const model::Route& route = outcome.plan.routes[index];
    TracedRoute traced{outcome.vehicle_names[index], colour,
                       &outcome.job.problem.vehicle_types[route.vehicle_type],
                       &outcome.evaluation.routes[index], outcome.crew_of(index)};
    for (const model::Call& call : route.calls) {
        if (call.kind == CallKind::end && call.index < 0) break;  // It ends at its last visit.
        Visit visit{&outcome.vehicle_names[index]};
        visit.seq = static_cast<int>(traced.visits.size());
        visit.result = &traced.result->calls[visit.seq];
        visit.trip = visit.result->trip + 1;
        visit.set_out =
            traced.visits.empty() ? visit.result->start : traced.visits.back().result->depart;
        identify(visit, outcome, call);
        traced.visits.push_back(std::move(visit));
    }
    return traced;
}

}  // namespace

std::span<const Visit> TracedRoute::trip(int number) const {
    const auto range = std::ranges::equal_range(visits, number, {}, &Visit::trip);
    return {range.begin(), range.end()};
}

std::vector<TracedRoute> trace_routes(const solve::Outcome& outcome, int threads) {
    std::vector<TracedRoute> routes(outcome.plan.routes.size());
    const std::vector<output::Category> vehicles = vehicle_categories(outcome);
    parallel_for(routes.size(), threads, [&](std::size_t index, int) {
        const model::Route& route = outcome.plan.routes[index];
        routes[index] = untraced_route(outcome, index, vehicles[index].colour);
        for (Visit& visit : routes[index].visits) {
            trace(visit, *outcome.job.roads, route.vehicle_type, route.calls[visit.seq]);
            if (visit.seq == 0) continue;
            Visit& before = routes[index].visits[visit.seq - 1];
            if (before.result->halts_drive) {
                trace_halt(before, visit, *outcome.job.roads, route.vehicle_type,
                           route.calls[visit.seq].mode.entry);
            }
        }
    });
    return routes;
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

}  // namespace rahyab::results
