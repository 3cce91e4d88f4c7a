#include "plugin/app/results/layers/layers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/column_names.hpp"
#include "plugin/app/results/layers/broken_layer.hpp"
#include "plugin/app/results/layers/territory_layer.hpp"
#include "plugin/app/results/styles.hpp"

namespace rahyab::results {
namespace {

using output::Attributes;
using output::fields_of;
using output::Layer;
using output::Unit;
using output::values_of;
using scenario::Label;
using scenario::Work;
using Routes = std::vector<TracedRoute>;

struct Trip {
    const TracedRoute& route;
    int number = 1;
    std::span<const Visit> visits;
    const model::Totals& totals;
    const model::Load& peak_load;
    double overflow_chance = 0;
};

/// The drive to a visit, or the service along it.
struct Leg {
    const Label& from;
    const Visit& visit;
    bool serving = false;
    model::Drive drive;
    double begins = 0;
    double load_share = 0;
};

/// Without the copy that a list in braces would make.
Geometry as_geometry(Line line) {
    Geometry geometry;
    geometry.lines.push_back(std::move(line));
    return geometry;
}

/// For t_start and t_end, which fall on 1 January 2000 in a plan without a date.
template <typename Getter>
auto dated(double midnight, Getter time_of) {
    return [=](const auto& item) { return midnight + std::invoke(time_of, item); };
}

double midnight_of(const solve::Outcome& outcome) {
    const std::optional<Date> date = outcome.job.scenario.date;
    return date ? date->days * seconds_per_day : 0;
}

Attributes<Trip> trip_attributes(double midnight = 0) {
    const auto begins = [](const Trip& trip) { return trip.visits.front().set_out; };
    const auto ends = [](const Trip& trip) { return trip.visits.back().result->depart; };
    return {
        {"vehicle", Unit::text, [](auto& trip) { return trip.route.vehicle; }},
        {"trip", Unit::whole, &Trip::number},
        {"veh_type", Unit::text, [](auto& trip) { return trip.route.crew.kind; }},
        {"colour", Unit::text, [](auto& trip) { return trip.route.colour; }},
        {"tasks", Unit::whole, [](auto& trip) { return trip.totals.tasks; }},
        {"dist_m", Unit::metres, [](auto& trip) { return trip.totals.metres; }},
        {"serve_m", Unit::metres, [](auto& trip) { return trip.totals.serving_metres; }},
        {"time_s", Unit::seconds, [](auto& trip) { return trip.totals.seconds; }},
        {"drive_s", Unit::seconds, [](auto& trip) { return trip.totals.driving_seconds; }},
        {"wait_s", Unit::seconds, [](auto& trip) { return trip.totals.waiting_seconds; }},
        {"litres", Unit::litres, [](auto& trip) { return trip.totals.litres; }},
        {"co2_kg", Unit::litres, [](auto& trip) { return trip.totals.co2_kg; }},
        {"cost", Unit::money, [](auto& trip) { return trip.totals.cost; }},
        {"u_turns", Unit::whole, [](auto& trip) { return trip.totals.u_turns; }},
        {"climb_m", Unit::metres, [](auto& trip) { return trip.route.climbs[trip.number - 1]; }},
        {"overflow", Unit::share, &Trip::overflow_chance},
        {"depart", Unit::clock, begins},
        {"arrive", Unit::clock, ends},
        {"t_start", Unit::date_time, dated(midnight, begins)},
        {"t_end", Unit::date_time, dated(midnight, ends)}};
}

Attributes<Leg> leg_attributes(double midnight) {
    const auto ends = [](const Leg& leg) { return leg.begins + leg.drive.seconds; };
    return {{"vehicle", Unit::text, [](auto& leg) { return *leg.visit.vehicle; }},
            {"trip", Unit::whole, [](auto& leg) { return leg.visit.trip; }},
            {"seq", Unit::whole, [](auto& leg) { return leg.visit.seq; }},
            {"serving", Unit::flag, &Leg::serving},
            {"from_id", Unit::text, [](auto& leg) { return leg.from.id; }},
            {"to_id", Unit::text, [](auto& leg) { return leg.visit.label->id; }},
            {"dist_m", Unit::metres, [](auto& leg) { return leg.drive.metres; }},
            {"time_s", Unit::seconds, [](auto& leg) { return leg.drive.seconds; }},
            {"litres", Unit::litres, [](auto& leg) { return leg.drive.litres; }},
            {"co2_kg", Unit::litres, [](auto& leg) { return leg.drive.co2_kg; }},
            {"load_share", Unit::share, &Leg::load_share},
            {"depart", Unit::clock, &Leg::begins},
            {"arrive", Unit::clock, ends},
            {"t_start", Unit::date_time, dated(midnight, &Leg::begins)},
            {"t_end", Unit::date_time, dated(midnight, ends)}};
}

Attributes<Visit> visit_attributes(double midnight = 0) {
    const auto arrive = [](const Visit& visit) { return visit.result->arrive; };
    const auto depart = [](const Visit& visit) { return visit.result->depart; };
    const auto driven = [](double model::Drive::*part) {
        return [part](const Visit& visit) {
            return visit.result->approach.*part + visit.result->service.*part;
        };
    };
    const auto on_a_way = [](auto Label::*part) {
        return [part](const Visit& visit) {
            return visit.label->way_id != 0 ? output::Value(visit.label->*part) : output::Value();
        };
    };
    return {{"vehicle", Unit::text, [](auto& visit) { return *visit.vehicle; }},
            {"trip", Unit::whole, &Visit::trip},
            {"seq", Unit::whole, &Visit::seq},
            {"id", Unit::text, [](auto& visit) { return visit.label->id; }},
            {"name", Unit::text, [](auto& visit) { return visit.label->name; }},
            {"kind", Unit::text, &Visit::kind},
            {"action", Unit::text, &Visit::action},
            {"visit", Unit::whole,
             [](auto& visit) { return visit.work ? visit.work->visit : output::no_value; }},
            {"arrive", Unit::clock, arrive},
            {"depart", Unit::clock, depart},
            {"arrive_s", Unit::seconds, arrive},
            {"wait_s", Unit::seconds,
             [=](auto& visit) {
                 return visit.result->start - visit.result->setup_seconds - arrive(visit);
             }},
            {"depart_s", Unit::seconds, depart},
            {"dist_m", Unit::metres, driven(&model::Drive::metres)},
            {"litres", Unit::litres, driven(&model::Drive::litres)},
            {"co2_kg", Unit::litres, driven(&model::Drive::co2_kg)},
            {"way_id", Unit::whole, on_a_way(&Label::way_id)},
            {"snap_m", Unit::metres, on_a_way(&Label::snap_metres)},
            {"t_start", Unit::date_time, dated(midnight, arrive)},
            {"t_end", Unit::date_time, dated(midnight, depart)}};
}

/// Hands out field names that every format takes: short, and unique whatever their case.
class FieldNames {
public:
    FieldNames() {
        for (const auto& attribute : trip_attributes()) taken_.insert(attribute.name);
        for (const auto& attribute : visit_attributes()) taken_.insert(attribute.name);
    }

    void reserve(const std::string& name) { taken_.insert(lower_case(name)); }

    std::string claim(const std::string& wanted, std::size_t longest = 10) {
        for (int attempt = 1;; ++attempt) {
            const std::string suffix = attempt == 1 ? "" : fmt::format("_{}", attempt);
            std::string name = std::string(cut_text(wanted, longest - suffix.size())) + suffix;
            if (taken_.insert(lower_case(name)).second) return name;
        }
    }

private:
    std::set<std::string> taken_ = {"fid", "geom", "lon", "lat", "wkt"};
};

Layer routes_layer(const Results& results, const Routes& routes) {
    Attributes<Trip> attributes = trip_attributes(midnight_of(results.outcome));
    const std::vector<LoadFields> loads = load_fields(results.outcome.job.problem.dimensions);
    for (std::size_t load = 0; load < loads.size(); ++load) {
        attributes.push_back({loads[load].amount, Unit::amount,
                              [load](auto& trip) { return trip.peak_load[load]; }});
    }
    attributes.push_back({"plate", Unit::text, [](auto& trip) { return trip.route.crew.plate; }});
    attributes.push_back({"driver", Unit::text, [](auto& trip) { return trip.route.crew.driver; }});
    Layer layer{"routes", Shape::line, fields_of(attributes)};
    layer.style = output::line_style("vehicle", vehicle_categories(results.outcome), 0.55,
                                     output::Stroke::arrowed);
    const std::optional<studies::Uncertainty>& uncertainty = results.findings.uncertainty;
    for (std::size_t index = 0; index < routes.size(); ++index) {
        const TracedRoute& route = routes[index];
        for (int number = 1; number <= route.visits.back().trip; ++number) {
            const model::TripResult& result = route.result->trips[number - 1];
            const Trip trip{route,
                            number,
                            route.trip(number),
                            result.totals,
                            result.peak_load,
                            uncertainty ? uncertainty->trip_overflow_chance.at(index).at(number - 1)
                                        : output::no_value};
            layer.features.push_back({as_geometry(line_through(route, trip.visits)),
                                      values_of(attributes, trip),
                                      tr("{}, trip {}", route.vehicle, number), route.colour});
        }
    }
    return layer;
}

/// Those that take any distance or time.
std::vector<Leg> legs_between(const Visit& before, const Visit& visit) {
    const model::CallResult& result = *visit.result;
    const Leg approach{*before.label,   visit,         false,
                       result.approach, visit.set_out, result.approach_share};
    Leg service{*visit.label, visit, true, result.service, result.start, result.service_share};
    const bool moves = approach.drive.metres > 0 || approach.drive.seconds > 0;
    const bool has_way = visit.approach.exists;
    if (!visit.service.exists) return moves && has_way ? std::vector{approach} : std::vector<Leg>{};
    if (!has_way) return {service};
    if (approach.drive.metres > 0) return {approach, service};
    // A turn from one served street into the next has no line of its own.
    service.drive.seconds += approach.drive.seconds;
    service.drive.litres += approach.drive.litres;
    service.drive.co2_kg += approach.drive.co2_kg;
    service.begins -= approach.drive.seconds;
    return {service};
}

Layer legs_layer(const solve::Outcome& outcome, const Routes& routes) {
    const Attributes<Leg> attributes = leg_attributes(midnight_of(outcome));
    Layer layer{"legs", Shape::line, fields_of(attributes)};
    layer.style = legs_style(vehicle_categories(outcome));
    for (const TracedRoute& route : routes) {
        for (std::size_t seq = 1; seq < route.visits.size(); ++seq) {
            for (const Leg& leg : legs_between(route.visits[seq - 1], route.visits[seq])) {
                Line line = route.line(leg.serving ? leg.visit.service : leg.visit.approach);
                if (line.size() == 1) line.push_back(line.front());
                layer.features.push_back(
                    {as_geometry(std::move(line)), values_of(attributes, leg)});
            }
        }
    }
    return layer;
}

Layer visits_layer(std::span<const TracedRoute> routes, const Attributes<Visit>& attributes) {
    Layer layer{"visits", Shape::point, fields_of(attributes)};
    for (const TracedRoute& route : routes) {
        for (const Visit& visit : route.visits) {
            const Label& label = *visit.label;
            layer.features.push_back(
                {{.points = {visit.at}},
                 values_of(attributes, visit),
                 fmt::format("{}. {}", visit.seq, label.name.empty() ? label.id : label.name),
                 route.colour});
        }
    }
    return layer;
}

/// The layer may come back as a plan, where a heading such as "customer" would be taken for the
/// stop's id.
std::string field_name_for(const std::string& heading) {
    constexpr std::array own_names{"vehicle", "id",       "seq",    "trip", "kind",
                                   "visit",   "veh_type", "depart", "label"};
    const std::string key = name_key(heading);
    const bool is_taken = std::ranges::count(tables::keys_for("stop"), key) > 0 ||
                          std::ranges::count(own_names, key, name_key) > 0;
    return fmt::format("{}{}", is_taken ? "own_" : "",
                       fmt::join(split_words(heading, " \r\n\t"), " "));
}

/// The user's own columns, after all other fields. One whose name is taken gets a number.
void add_carried_fields(const Routes& routes, Layer& layer) {
    constexpr std::size_t longest_name = 200;
    FieldNames names;
    FieldNames short_names;
    for (const output::Field& field : layer.fields) {
        names.reserve(field.name);
        short_names.reserve(field.name);
    }
    std::map<std::string, std::size_t> field_of;
    auto feature = layer.features.begin();
    for (const TracedRoute& route : routes) {
        for (const Visit& visit : route.visits) {
            std::vector<output::Value>& values = (feature++)->values;
            if (visit.work == nullptr) continue;
            std::map<std::string, int> repeats;
            for (const auto& [heading, text] : visit.work->carried) {
                const std::string key = fmt::format("{} {}", ++repeats[heading], heading);
                if (field_of.try_emplace(key, layer.fields.size()).second) {
                    const std::string name = field_name_for(heading);
                    layer.fields.push_back({.name = names.claim(name, longest_name),
                                            .short_name = short_names.claim(name)});
                }
                values.resize(layer.fields.size());
                if (!text.empty()) values[field_of[key]] = text;
            }
        }
    }
    for (output::Feature& visit : layer.features) visit.values.resize(layer.fields.size());
}

Layer styled_visits_layer(const solve::Outcome& outcome, const Routes& routes) {
    Attributes<Visit> attributes = visit_attributes(midnight_of(outcome));
    const std::vector<LoadFields> loads = load_fields(outcome.job.problem.dimensions);
    for (std::size_t load = 0; load < loads.size(); ++load) {
        const auto own = [load](auto& visit) { return visit.task ? visit.task->demand[load] : 0; };
        const auto on_board = [load](auto& visit) { return visit.result->load[load]; };
        attributes.push_back({loads[load].amount, Unit::amount, own});
        attributes.push_back({loads[load].on_board, Unit::amount, on_board});
    }
    const auto has_pickup = [](const Work& work) { return !work.pickup.empty(); };
    for (std::size_t load = 0;
         load < loads.size() && std::ranges::any_of(outcome.job.work, has_pickup); ++load) {
        const auto own = [=](const Visit& visit) {
            return visit.work && has_pickup(*visit.work) ? visit.work->pickup[load] : 0;
        };
        attributes.push_back({loads[load].pickup, Unit::amount, own});
    }
    const auto needs_setup = [](const Work& work) { return work.rules.setup_seconds > 0; };
    if (std::ranges::any_of(outcome.job.work, needs_setup)) {
        attributes.push_back(
            {"setup_s", Unit::seconds, [](auto& visit) { return visit.result->setup_seconds; }});
    }
    const auto has_note = [](const Work& work) { return !work.note.empty(); };
    if (std::ranges::any_of(outcome.job.work, has_note)) {
        const auto note = [=](const Visit& visit) {
            return visit.work && has_note(*visit.work) ? visit.work->note : output::Value();
        };
        attributes.push_back({"note", Unit::text, note});
    }
    Layer layer = visits_layer(routes, attributes);
    add_carried_fields(routes, layer);
    layer.style = visits_style(vehicle_categories(outcome));
    return layer;
}

Layer links_layer(const solve::Outcome& outcome) {
    const auto stop = [&](const solve::Link& link) -> const Label& {
        return outcome.job.work[link.task].label;
    };
    const Attributes<solve::Link> attributes{
        {"vehicle", Unit::text, &solve::Link::vehicle},
        {"id", Unit::text, [&](auto& link) { return stop(link).id; }},
        {"way_id", Unit::whole, [&](auto& link) { return stop(link).way_id; }},
        {"snap_m", Unit::metres, [&](auto& link) { return stop(link).snap_metres; }},
        {"code", Unit::text, [](auto& link) { return link.reason.empty() ? "far" : "barred"; }},
        {"reason", Unit::text, &solve::Link::reason}};
    Layer layer{"links", Shape::line, fields_of(attributes)};
    layer.style = links_style();
    for (const solve::Link& link : outcome.links) {
        layer.features.push_back(
            {{.lines = {{link.from, stop(link).at}}}, values_of(attributes, link), stop(link).id});
    }
    return layer;
}

/// As points, all unserved work; as lines, the streets among it.
Layer unserved_layer(const solve::Outcome& outcome, Shape shape) {
    const Attributes<Work> attributes{
        {"id", Unit::text, [](auto& work) { return work.label.id; }},
        {"name", Unit::text, [](auto& work) { return work.label.name; }},
        {"kind", Unit::text, &Work::kind_name},
        {"visit", Unit::whole, &Work::visit},
        {"code", Unit::text, [](auto& work) { return work.reason.code; }},
        {"reason", Unit::text, [](auto& work) { return work.reason.text; }},
        {"optional", Unit::flag, &Work::is_optional}};
    const bool as_lines = shape == Shape::line;
    Layer layer{as_lines ? "unserved_streets" : "unserved", shape, fields_of(attributes)};
    layer.style = as_lines ? output::line_style("kind", {{"", tr("not served"), alarm_red}}, 1.1,
                                                output::Stroke::solid)
                           : unserved_style();
    for (const Work& work : outcome.unserved) {
        if (as_lines && work.line.size() < 2) continue;
        Geometry geometry = as_lines ? Geometry{.lines = {work.line}} : Geometry{{work.label.at}};
        if (!work.label.has_position) geometry = {};
        layer.features.push_back({geometry, values_of(attributes, work), work.label.id, alarm_red});
    }
    return layer;
}

}  // namespace

std::vector<LoadFields> load_fields(const std::vector<std::string>& dimensions) {
    FieldNames names;
    for (const char* name : {"plate", "driver", "note", "setup_s"}) names.reserve(name);
    std::vector<LoadFields> fields(dimensions.size());
    for (std::size_t index = 0; index < fields.size(); ++index) {
        fields[index].amount = names.claim(dimensions[index]);
    }
    for (std::size_t index = 0; index < fields.size(); ++index) {
        fields[index].on_board = names.claim("on_" + dimensions[index]);
    }
    for (std::size_t index = 0; index < fields.size(); ++index) {
        fields[index].pickup = names.claim("pickup_" + dimensions[index]);
    }
    return fields;
}

void make_plan_layers(const Results& results, const Routes& routes, const LayerTaker& take) {
    take(routes_layer(results, routes));
    take(legs_layer(results.outcome, routes));
    take(styled_visits_layer(results.outcome, routes));
    take(unserved_layer(results.outcome, Shape::point));
    Layer streets = unserved_layer(results.outcome, Shape::line);
    if (!streets.features.empty()) take(std::move(streets));
    if (!results.outcome.links.empty()) take(links_layer(results.outcome));
    if (!results.outcome.broken_rules.empty()) take(broken_layer(results.outcome, routes));
    take(territories_layer(results.outcome));
    std::ranges::for_each(results.extra_layers, take);
}

std::vector<Layer> navigation_layers(std::span<const TracedRoute> routes) {
    Attributes<Visit> attributes = visit_attributes();
    std::erase_if(attributes, [](const output::Attribute<Visit>& one) {
        return one.name != "vehicle" && one.name != "id" && one.name != "arrive";
    });
    Layer tracks{"routes", Shape::line};
    for (const TracedRoute& route : routes) {
        tracks.features.push_back(
            {as_geometry(line_through(route, route.visits)), {}, route.vehicle});
    }
    return {visits_layer(routes, attributes), tracks};
}

}  // namespace rahyab::results
