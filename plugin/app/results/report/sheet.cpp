#include "plugin/app/results/report/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/output/shown.hpp"
#include "plugin/app/results/report/map.hpp"

namespace rahyab::results {
namespace {

using Json = nlohmann::json;
using output::rounded;
using output::shown;
using output::Unit;

/// As the driver sees it on arriving; null where the stop is on the street or straight ahead.
const char* side_of_stop(const Visit& visit) {
    const std::vector<network::TracePoint>& points = visit.approach.points;
    if (visit.work->kind != scenario::WorkKind::stop || points.size() < 2 ||
        visit.label->snap_metres < 2)
        return nullptr;
    const LonLat halt = points.back().at;
    const double degrees = network::turn_angle(network::bearing(points[points.size() - 2].at, halt),
                                               network::bearing(halt, visit.at));
    if (std::abs(degrees) < 30 || std::abs(degrees) > 150) return nullptr;
    return degrees < 0 ? "on the left" : "on the right";
}

/// What a driver should know about a visit, such as its window; often empty.
std::string visit_note(const Visit& visit) {
    if (visit.task == nullptr) return {};
    std::string note;
    const auto add = [&](const std::string& part) { note += (note.empty() ? "" : ", ") + part; };
    const scenario::Work& work = *visit.work;
    if (const char* side = side_of_stop(visit)) add(side);
    if (work.visits > 1) add(fmt::format("visit {} of {}", work.visit, work.visits));
    const auto [open, close] = model::Window(visit.task->window);
    if (open > 0) add("from " + shown(open, Unit::clock));
    if (close < model::never) add("by " + shown(close, Unit::clock));
    return note;
}

/// The street stands apart from the words, since it may be written from right to left.
Json steps_json(const network::Trace& trace) {
    Json steps = Json::array();
    for (const network::Direction& direction : trace.directions) {
        const bool sets_off = direction.manoeuvre == network::Manoeuvre::start;
        if (sets_off && direction.metres < 1) continue;
        std::string words = network::describe(direction);
        const bool ends_in_name = words.ends_with(" " + direction.street);
        if (ends_in_name) words.resize(words.size() - direction.street.size() - 1);
        steps.push_back({words, ends_in_name ? direction.street : "", rounded(direction.metres)});
    }
    return steps;
}

/// Metres from the start and height, thinned to what a chart can show.
std::vector<std::array<double, 2>> height_profile(const TracedRoute& traced) {
    constexpr double most_points = 1500;
    const double spacing = std::max(10.0, traced.result->totals.metres / most_points);
    std::vector<std::array<double, 2>> profile;
    double driven = 0;
    for (const Visit& visit : traced.visits) {
        for (const network::Trace* trace : {&visit.approach, &visit.service}) {
            for (const network::TracePoint& point : trace->points) {
                const double metres = std::round(driven + point.metres);
                if (!point.height || (!profile.empty() && metres < profile.back()[0] + spacing))
                    continue;
                profile.push_back({metres, rounded(*point.height, 10)});
            }
            if (!trace->points.empty()) driven += trace->points.back().metres;
        }
    }
    return profile;
}

Json load_json(const model::Load& load) {
    Json amounts = Json::array();
    for (const double amount : load) amounts.push_back(rounded(amount, 1000));
    return amounts;
}

std::string encode_trace(const network::Trace& trace) {
    Line line;
    extend(line, trace);
    return encode_line(line);
}

Json visit_json(const Visit& visit, double& metres) {
    const model::CallResult& result = *visit.result;
    Json json;
    json["seq"] = visit.seq;
    json["trip"] = visit.trip;
    json["kind"] = visit.kind;
    json["action"] = visit.action;
    json["id"] = visit.label->id;
    if (!visit.label->name.empty()) json["name"] = visit.label->name;
    if (const std::string note = visit_note(visit); !note.empty()) json["note"] = note;
    json["at"] = point_json(visit.at);
    json["arrive"] = rounded(result.arrive);
    json["start"] = rounded(result.start);
    json["depart"] = rounded(result.depart);
    json["metres_at_arrival"] = rounded(metres += result.approach.metres);
    json["metres"] = rounded(metres += result.service.metres);
    json["load"] = load_json(result.load);
    if (visit.task != nullptr) json["amount"] = load_json(visit.task->demand);
    json["drive"] = encode_trace(visit.approach);
    json["serve"] = encode_trace(visit.service);
    json["steps"] = steps_json(visit.approach);
    // A served street needs directions of its own only where it turns.
    if (visit.service.directions.size() > 1) json["service_steps"] = steps_json(visit.service);
    return json;
}

}  // namespace

Json vehicle_json(const TracedRoute& traced) {
    const auto& [calls, trips, totals] = *traced.result;
    const std::string brief =
        fmt::format("{} · {} km · {} h", counted(trips.size(), "{} trip", "{} trips"),
                    shown(totals.metres, Unit::metres), shown(totals.seconds, Unit::seconds));
    Json json;
    json["name"] = traced.vehicle;
    json["colour"] = traced.colour;
    json["brief"] = brief;
    json["facts"] = fmt::format("{} to {} · {} · {}", shown(calls.front().depart, Unit::clock),
                                shown(calls.back().depart, Unit::clock), brief,
                                counted(totals.tasks, "{} visit", "{} visits"));
    json["capacity"] = load_json(traced.type->capacity);
    json["heights"] = height_profile(traced);
    json["floors"] = Json::array();
    double metres = 0;
    for (const Visit& visit : traced.visits) json["visits"].push_back(visit_json(visit, metres));
    return json;
}

}  // namespace rahyab::results
