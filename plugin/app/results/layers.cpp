#include "plugin/app/results/layers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "geodata/base/text.hpp"
#include "plugin/app/results/figures.hpp"
#include "plugin/app/results/styles.hpp"

namespace rahyab::app {
namespace {

using geodata::Layer;

std::vector<Heading> route_headings() {
    return {{"vehicle"},
            {"trip", Unit::whole},
            {"veh_type"},
            {"tasks", Unit::whole},
            {"dist_m", Unit::metres},
            {"serve_m", Unit::metres},
            {"time_s", Unit::seconds},
            {"drive_s", Unit::seconds},
            {"wait_s", Unit::seconds},
            {"litres", Unit::litres},
            {"co2_kg", Unit::litres},
            {"cost", Unit::money},
            {"u_turns", Unit::whole},
            {"climb_m", Unit::metres},
            {"overflow", Unit::share},
            {"depart", Unit::clock},
            {"arrive", Unit::clock},
            {"t_start", Unit::date_time},
            {"t_end", Unit::date_time}};
}

std::vector<Heading> leg_headings() {
    return {{"vehicle"},
            {"trip", Unit::whole},
            {"seq", Unit::whole},
            {"serving", Unit::flag},
            {"from_id"},
            {"to_id"},
            {"dist_m", Unit::metres},
            {"time_s", Unit::seconds},
            {"litres", Unit::litres},
            {"co2_kg", Unit::litres},
            {"load_share", Unit::share},
            {"depart", Unit::clock},
            {"arrive", Unit::clock},
            {"t_start", Unit::date_time},
            {"t_end", Unit::date_time}};
}

std::vector<Heading> visit_headings() {
    return {{"vehicle"},
            {"trip", Unit::whole},
            {"seq", Unit::whole},
            {"id"},
            {"name"},
            {"kind"},
            {"action"},
            {"visit", Unit::whole},
            {"arrive", Unit::clock},
            {"depart", Unit::clock},
            {"arrive_s", Unit::seconds},
            {"wait_s", Unit::seconds},
            {"depart_s", Unit::seconds},
            {"dist_m", Unit::metres},
            {"litres", Unit::litres},
            {"co2_kg", Unit::litres},
            {"way_id", Unit::whole},
            {"snap_m", Unit::metres},
            {"t_start", Unit::date_time},
            {"t_end", Unit::date_time}};
}

/// Hands out field names that every format takes: short, and unique whatever their case.
class FieldNames {
public:
    FieldNames() {
        for (const auto& headings : {route_headings(), visit_headings()}) {
            for (const Heading& heading : headings) taken_.insert(heading.key);
        }
    }

    std::string claim(const std::string& wish) {
        constexpr std::size_t longest = 10;
        for (int attempt = 1;; ++attempt) {
            const std::string suffix = attempt == 1 ? "" : fmt::format("_{}", attempt);
            std::string name = std::string(cut_text(wish, longest - suffix.size())) + suffix;
            std::string folded = name;
            for (char& letter : folded) {
                letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
            }
            if (taken_.insert(folded).second) return name;
        }
    }

private:
    std::set<std::string> taken_ = {"fid", "geom", "lon", "lat", "wkt"};
};

/// No value where the network has no heights.
double climb_of(std::span<const Visit> visits) {
    double climb = 0;
    bool known = false;
    for (const Visit& visit : visits) {
        for (const network::Trace* trace : {&visit.approach, &visit.service}) {
            climb += trace->climb;
            known = known || std::ranges::any_of(trace->points, [](const auto& point) {
                        return point.height.has_value();
                    });
        }
    }
    return known ? climb : no_value;
}

double overflow_chance(const Outcome& outcome, std::size_t route, int trip) {
    const auto& uncertainty = outcome.findings.uncertainty;
    return uncertainty ? uncertainty->trip_overflow_chance.at(route).at(trip - 1) : no_value;
}

Layer routes_layer(const Outcome& outcome, const std::vector<Day>& days) {
    std::vector<Heading> headings = route_headings();
    for (const LoadFields& fields : load_fields(outcome.problem.dimensions)) {
        headings.push_back({fields.amount, Unit::amount});
    }
    Layer layer = empty_layer("routes", Shape::line, headings);
    layer.style =
        line_style("vehicle", vehicle_categories(outcome.vehicle_names), 0.55, Stroke::arrowed);
    for (std::size_t route = 0; route < days.size(); ++route) {
        const Day& day = days[route];
        for (int trip = 1; trip <= day.visits.back().trip; ++trip) {
            const std::span<const Visit> visits = day.trip(trip);
            const auto& [totals, peak_load] = day.result->trips[trip - 1];
            const double begins = visits.front().set_out;
            const double ends = visits.back().result->depart;
            std::vector<Cell> row = {day.vehicle,
                                     trip,
                                     day.type->id,
                                     totals.tasks,
                                     totals.metres,
                                     totals.serving_metres,
                                     totals.seconds,
                                     totals.driving_seconds,
                                     totals.waiting_seconds,
                                     totals.litres,
                                     totals.co2_kg,
                                     totals.cost,
                                     totals.u_turns,
                                     climb_of(visits),
                                     overflow_chance(outcome, route, trip),
                                     begins,
                                     ends,
                                     begins,
                                     ends};
            row.insert(row.end(), peak_load.begin(), peak_load.end());
            layer.features.push_back({{.lines = {line_through(visits)}},
                                      stored(row, headings),
                                      fmt::format("{}, trip {}", day.vehicle, trip),
                                      day.colour});
        }
    }
    return layer;
}

struct Leg {
    bool serving = false;
    model::Drive drive;
    double begins = 0;
    double load_share = 0;
    const network::Trace* trace = nullptr;
};

/// The drive to a visit and the service along it, where they take any distance or time.
std::vector<Leg> legs_of(const Visit& visit) {
    const model::CallResult& result = *visit.result;
    const Leg approach{false, result.approach, visit.set_out, result.approach_share,
                       &visit.approach};
    Leg service{true, result.service, result.start, result.service_share, &visit.service};
    const bool moves = approach.drive.metres > 0 || approach.drive.seconds > 0;
    const bool has_way = !visit.approach.points.empty();
    if (visit.service.points.empty())
        return moves && has_way ? std::vector{approach} : std::vector<Leg>{};
    if (!has_way) return {service};
    if (approach.drive.metres > 0) return {approach, service};
    // A turn from one served street into the next has no line of its own.
    service.drive.seconds += approach.drive.seconds;
    service.drive.litres += approach.drive.litres;
    service.drive.co2_kg += approach.drive.co2_kg;
    service.begins -= approach.drive.seconds;
    return {service};
}

Layer legs_layer(const Outcome& outcome, const std::vector<Day>& days) {
    const std::vector<Heading> headings = leg_headings();
    Layer layer = empty_layer("legs", Shape::line, headings);
    layer.style = legs_style(vehicle_categories(outcome.vehicle_names));
    for (const Day& day : days) {
        for (const Visit& visit : day.visits) {
            for (const auto& [serving, drive, begins, load_share, trace] : legs_of(visit)) {
                const Visit& origin = serving ? visit : day.visits[visit.seq - 1];
                const double ends = begins + drive.seconds;
                Line line;
                extend(line, *trace);
                if (line.size() == 1) line.push_back(line.front());
                layer.features.push_back(
                    {{.lines = {std::move(line)}},
                     stored({day.vehicle, visit.trip, visit.seq, serving, origin.label->id,
                             visit.label->id, drive.metres, drive.seconds, drive.litres,
                             drive.co2_kg, load_share, begins, ends, begins, ends},
                            headings)});
            }
        }
    }
    return layer;
}

std::vector<Cell> visit_row(const Day& day, const Visit& visit) {
    const Label& label = *visit.label;
    const model::CallResult& result = *visit.result;
    const bool on_a_way = label.way_id != 0;
    std::vector<Cell> row = {day.vehicle,
                             visit.trip,
                             visit.seq,
                             label.id,
                             label.name,
                             visit.kind,
                             visit.action,
                             visit.task != nullptr ? label.visit : no_value,
                             result.arrive,
                             result.depart,
                             result.arrive,
                             result.start - result.arrive,
                             result.depart,
                             result.approach.metres + result.service.metres,
                             result.approach.litres + result.service.litres,
                             result.approach.co2_kg + result.service.co2_kg,
                             on_a_way ? static_cast<double>(label.way_id) : no_value,
                             on_a_way ? label.snap_metres : no_value,
                             result.arrive,
                             result.depart};
    for (std::size_t dimension = 0; dimension < result.load.size(); ++dimension) {
        row.emplace_back(visit.task != nullptr ? visit.task->demand[dimension] : 0.0);
        row.emplace_back(result.load[dimension]);
    }
    return row;
}

std::string waypoint_name(const Visit& visit) {
    const Label& label = *visit.label;
    return fmt::format("{}. {}", visit.seq, label.name.empty() ? label.id : label.name);
}

Layer visits_layer(const Outcome& outcome, const std::vector<Day>& days) {
    std::vector<Heading> headings = visit_headings();
    for (const LoadFields& fields : load_fields(outcome.problem.dimensions)) {
        headings.push_back({fields.amount, Unit::amount});
        headings.push_back({fields.on_board, Unit::amount});
    }
    Layer layer = empty_layer("visits", Shape::point, headings);
    layer.style = visits_style(vehicle_categories(outcome.vehicle_names));
    for (const Day& day : days) {
        for (const Visit& visit : day.visits) {
            layer.features.push_back({{.points = {visit.at}},
                                      stored(visit_row(day, visit), headings),
                                      waypoint_name(visit),
                                      day.colour});
        }
    }
    return layer;
}

/// As points, all unserved work; as lines, the streets among it.
Layer unserved_layer(const Outcome& outcome, Shape shape) {
    const std::vector<Heading> headings = {{"id"},
                                           {"name"},
                                           {"kind"},
                                           {"visit", Unit::whole},
                                           {"code"},
                                           {"reason"},
                                           {"optional", Unit::flag}};
    const bool as_lines = shape == Shape::line;
    Layer layer = empty_layer(as_lines ? "unserved_streets" : "unserved", shape, headings);
    layer.style = as_lines ? line_style("kind", {{"", "not served", alarm_red}}, 1.1, Stroke::solid)
                           : unserved_style();
    for (const auto& [label, code, reason, is_optional, line] : outcome.unserved) {
        if (as_lines && line.size() < 2) continue;
        Geometry geometry;
        if (as_lines) {
            geometry.lines = {line};
        } else {
            geometry.points = {label.position};
        }
        const char* kind = label.kind == WorkKind::street ? "street" : "stop";
        layer.features.push_back(
            {geometry,
             stored({label.id, label.name, kind, label.visit, code, reason, is_optional}, headings),
             label.id, alarm_red});
    }
    return layer;
}

}  // namespace

std::vector<LoadFields> load_fields(const std::vector<std::string>& dimensions) {
    FieldNames names;
    std::vector<LoadFields> fields(dimensions.size());
    for (std::size_t index = 0; index < fields.size(); ++index) {
        fields[index].amount = names.claim(dimensions[index]);
    }
    for (std::size_t index = 0; index < fields.size(); ++index) {
        fields[index].on_board = names.claim("on_" + dimensions[index]);
    }
    return fields;
}

std::vector<Layer> plan_layers(const Outcome& outcome, const std::vector<Day>& days) {
    std::vector<Layer> layers;
    layers.push_back(routes_layer(outcome, days));
    layers.push_back(legs_layer(outcome, days));
    layers.push_back(visits_layer(outcome, days));
    layers.push_back(unserved_layer(outcome, Shape::point));
    Layer streets = unserved_layer(outcome, Shape::line);
    if (!streets.features.empty()) layers.push_back(std::move(streets));
    return layers;
}

std::vector<Layer> navigation_layers(std::span<const Day> days) {
    const std::vector<Heading> headings = {{"vehicle"}, {"id"}, {"arrive", Unit::clock}};
    Layer waypoints = empty_layer("visits", Shape::point, headings);
    Layer tracks{"routes", Shape::line};
    for (const Day& day : days) {
        for (const Visit& visit : day.visits) {
            waypoints.features.push_back(
                {{.points = {visit.at}},
                 stored({day.vehicle, visit.label->id, visit.result->arrive}, headings),
                 waypoint_name(visit)});
        }
        tracks.features.push_back({{.lines = {line_through(day.visits)}}, {}, day.vehicle});
    }
    return {waypoints, tracks};
}

}  // namespace rahyab::app
