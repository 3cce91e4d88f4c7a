#include "plugin/app/results/report/content.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/output/shown.hpp"
#include "plugin/app/results/plan_tables.hpp"

namespace rahyab::results {
namespace {

using output::shown;
using output::Unit;

void append_number(std::string& text, long long value) {
    auto bits = static_cast<unsigned long long>(value < 0 ? -2 * value - 1 : 2 * value);
    for (; bits >= 32; bits >>= 5U) text += static_cast<char>(63 + (32U | (bits & 31U)));
    text += static_cast<char>(63 + bits);
}

/// Around the routes, with room for a wide window; around the whole network without any.
BoundingBox view_of(const network::Network& network, const std::vector<TracedRoute>& routes) {
    if (routes.empty()) return box_around(bounds(network));
    BoundingBox box;
    for (const TracedRoute& traced : routes) box.include(line_through(traced.visits));
    const double margin = 0.005 + 0.3 * std::max(box.east - box.west, box.north - box.south);
    return {box.west - 2 * margin, box.south - margin, box.east + 2 * margin, box.north + margin};
}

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

}  // namespace

std::string subtitle(const solve::Outcome& outcome) {
    const solve::RunFacts& run = outcome.run;
    if (run.method == "given") return "Your own plan, measured by Rahyab " RAHYAB_VERSION;
    return fmt::format("Planned by Rahyab " RAHYAB_VERSION
                       " in {:.1f} s{} · objective: {} · seed {}",
                       run.seconds, run.method == "default" ? "" : " with the method " + run.method,
                       outcome.job.scenario.objective.name, run.seed);
}

std::vector<Tile> headline_tiles(const solve::Outcome& outcome) {
    const solve::PlanFigures& figures = outcome.figures;
    const model::Totals& totals = figures.totals;
    const double haul = haul_share(outcome);
    return {{"Vehicles", shown(figures.vehicles, Unit::whole), counted(figures.trips, "trip")},
            {"Served", shown(figures.served, Unit::whole),
             "of " + shown(figures.served + figures.unserved, Unit::whole)},
            {"Distance", shown(totals.metres, Unit::metres) + " km",
             std::isfinite(haul) ? shown(haul, Unit::share) + " haul" : ""},
            {"Working time", shown(totals.seconds, Unit::seconds) + " h",
             "longest day " + shown(figures.longest_day_seconds, Unit::seconds)},
            {"Fuel", shown(totals.litres, Unit::litres) + " L",
             shown(totals.co2_kg, Unit::litres) + " kg CO2"},
            {"Cost", shown(figures.money, Unit::money)}};
}

std::vector<Alert> alerts(const solve::Outcome& outcome) {
    std::vector<Alert> list;
    if (const std::size_t broken = outcome.broken_rules.size(); broken > 0) {
        list.push_back(
            {"This plan breaks " + counted(broken, "rule") + "; see the list below.", true});
    }
    const std::size_t missed = outcome.missed();
    if (missed > 0) {
        list.push_back({"Not served: " + counted(missed, "task") +
                            ", shown in red on the map. The reasons are listed below.",
                        true});
    }
    if (outcome.run.interrupted) list.push_back({"The search was stopped before its time was up."});
    for (const std::string& warning : outcome.warnings) {
        const bool said_above = missed > 0 && warning.find("'unserved' layer") != std::string::npos;
        if (!said_above) list.push_back({warning});
    }
    return list;
}

std::string visit_note(const Visit& visit) {
    if (visit.task == nullptr) return {};
    std::string note;
    const auto add = [&](const std::string& part) { note += (note.empty() ? "" : ", ") + part; };
    const scenario::Work& work = *visit.work;
    if (const char* side = side_of_stop(visit)) add(side);
    if (work.visits > 1) add(fmt::format("visit {} of {}", work.visit, work.visits));
    const auto [open, close] = visit.task->window;
    if (open > 0) add("from " + shown(open, Unit::clock));
    if (close < model::never) add("by " + shown(close, Unit::clock));
    return note;
}

std::vector<Instruction> steps_along(const network::Trace& trace) {
    std::vector<Instruction> steps;
    for (const network::Direction& direction : trace.directions) {
        const bool sets_off = direction.manoeuvre == network::Manoeuvre::start;
        if (sets_off && direction.metres < 1) continue;
        std::string words = network::describe(direction);
        const bool ends_in_name = words.ends_with(" " + direction.street);
        if (ends_in_name) words.resize(words.size() - direction.street.size() - 1);
        steps.push_back({words, ends_in_name ? direction.street : "", direction.metres});
    }
    return steps;
}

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
                profile.push_back({metres, output::rounded(*point.height, 10)});
            }
            if (!trace->points.empty()) driven += trace->points.back().metres;
        }
    }
    return profile;
}

std::string encode_line(std::span<const LonLat> line) {
    std::string text;
    long long last_lat = 0;
    long long last_lon = 0;
    for (const LonLat& point : line) {
        const long long lat = std::llround(point.lat * 1e5);
        const long long lon = std::llround(point.lon * 1e5);
        append_number(text, lat - std::exchange(last_lat, lat));
        append_number(text, lon - std::exchange(last_lon, lon));
    }
    return text;
}

Backdrop backdrop(const network::Network& network, const std::vector<TracedRoute>& routes) {
    const BoundingBox view = view_of(network, routes);
    Backdrop result{view.middle()};
    Line line;
    for (std::size_t index = 0; index < network.segments.size(); ++index) {
        const network::Segment& segment = network.segments[index];
        const network::RoadClass road_class = network.ways[segment.way].road_class;
        if (road_class > network::RoadClass::pedestrian) continue;
        for (const network::Coordinate& vertex :
             network.vertices_of(segment).subspan(line.empty() ? 0 : 1)) {
            line.push_back(vertex.degrees());
        }
        const bool way_goes_on = index + 1 < network.segments.size() &&
                                 network.segments[index + 1].way == segment.way &&
                                 network.segments[index + 1].from == segment.to;
        if (way_goes_on) continue;
        if (std::ranges::any_of(line, [&](LonLat point) { return view.contains(point); })) {
            const bool is_main = road_class <= network::RoadClass::tertiary;
            (is_main ? result.main_streets : result.minor_streets).push_back(encode_line(line));
        }
        line.clear();
    }
    return result;
}

}  // namespace rahyab::results
