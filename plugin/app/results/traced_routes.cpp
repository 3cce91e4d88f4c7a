#include "plugin/app/results/traced_routes.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "geodata/output/layer.hpp"
#include "plugin/app/results/steps.hpp"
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

VisitTraces trace(const Visit& visit, const travel::StreetRoads& roads, int type,
                  const model::Call& call) {
    if (call.kind == CallKind::start || call.kind == CallKind::driver_break) return {};
    const model::CallResult& result = *visit.result;
    // After a call that cannot be reached the clock means nothing, but the line still does.
    const auto finite = [](double time) { return std::isfinite(time) ? time : 0; };
    VisitTraces traces{roads.trace_drive(type, result.from, call.mode.entry, finite(visit.set_out),
                                         result.approach_share)};
    if (visit.task != nullptr && call.mode.entry != call.mode.exit) {
        traces.service = roads.trace_service(type, call.mode.entry, call.mode.exit,
                                             finite(result.start), result.service_share);
    }
    return traces;
}

/// It also puts each break in mid-drive where the vehicle halts.
std::vector<VisitTraces> trace_visits(std::vector<Visit>& visits, const model::Route& route,
                                      const travel::StreetRoads& roads) {
    std::vector<VisitTraces> traces;
    for (const Visit& visit : visits) {
        const model::Call& call = route.calls[visit.seq];
        traces.push_back(trace(visit, roads, route.vehicle_type, call));
        if (visit.seq == 0 || !visits[visit.seq - 1].result->halts_drive) continue;
        Visit& pause = visits[visit.seq - 1];
        const model::CallResult& result = *pause.result;
        network::Trace& to_pause = traces[pause.seq].approach;
        std::tie(to_pause, traces.back().approach) = roads.trace_with_halt(
            route.vehicle_type, result.from, call.mode.entry, pause.set_out, result.approach_share,
            {result.start, result.depart - result.start});
        if (!to_pause.points.empty()) pause.at = to_pause.points.back().at;
    }
    return traces;
}

void add_relief(TracedRoute& route, const std::vector<VisitTraces>& traces) {
    constexpr double most_points = 1500;
    const double spacing = std::max(10.0, route.result->totals.metres / most_points);
    std::vector<double> climbs(route.visits.back().trip);
    std::vector<bool> has_heights(climbs.size());
    double driven = 0;
    for (const Visit& visit : route.visits) {
        for (const network::Trace* trace :
             {&traces[visit.seq].approach, &traces[visit.seq].service}) {
            climbs[visit.trip - 1] += trace->climb;
            for (const network::TracePoint& point : trace->points) {
                if (!point.height) continue;
                has_heights[visit.trip - 1] = true;
                const double metres = std::round(driven + point.metres);
                if (!route.heights.empty() && metres < route.heights.back()[0] + spacing) continue;
                route.heights.push_back(
                    {static_cast<float>(metres), static_cast<float>(*point.height)});
            }
            if (!trace->points.empty()) driven += trace->points.back().metres;
        }
    }
    for (std::size_t trip = 0; trip < climbs.size(); ++trip)
        route.climbs.push_back(has_heights[trip] ? climbs[trip] : output::no_value);
}

TracedRoute untraced_route(const solve::Outcome& outcome, std::size_t index,
                           const std::string& colour) {
    const model::Route& route = outcome.plan.routes[index];
    TracedRoute traced{outcome.vehicle_names[index], colour,
                       &outcome.job.problem.vehicle_types[route.vehicle_type],
                       &outcome.evaluation.routes[index], outcome.crew_of(index)};
    traced.visits.reserve(route.calls.size());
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
        const travel::StreetRoads& roads = *outcome.job.roads;
        TracedRoute& route = routes[index] = untraced_route(outcome, index, vehicles[index].colour);
        const std::vector<VisitTraces> traces =
            trace_visits(route.visits, outcome.plan.routes[index], roads);
        lay_out(route, traces, roads.network().driving_side);
        add_relief(route, traces);
    });
    return routes;
}

Line TracedRoute::line(Stretch part) const {
    Line line(part.last - part.first + 1);
    std::ranges::transform(std::span(points).subspan(part.first, line.size()), line.begin(),
                           &network::Coordinate::degrees);
    return line;
}

Line TracedRoute::line() const {
    return line({0, static_cast<int>(points.size()) - 1});
}

Line line_through(const TracedRoute& route, std::span<const Visit> visits) {
    const auto moves = [](const Visit& visit) {
        return visit.approach.exists || visit.service.exists;
    };
    const auto first = std::ranges::find_if(visits, moves);
    if (first == visits.end()) return {visits.front().at, visits.front().at};
    const Stretch& start = first->approach.exists ? first->approach : first->service;
    Line line = route.line({start.first, visits.back().service.last});
    if (line.size() == 1) line.push_back(line.front());
    return line;
}

}  // namespace rahyab::results
