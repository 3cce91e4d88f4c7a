#include "plugin/app/scenario/fleet/fleet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "geodata/base/language.hpp"
#include "plugin/app/scenario/fleet/dimensions.hpp"
#include "plugin/app/scenario/fleet/rows.hpp"
#include "plugin/app/scenario/fleet/sites.hpp"
#include "plugin/app/scenario/roster.hpp"

namespace rahyab::scenario {
namespace {

model::Window read_shift(const Section& vehicle) {
    if (!vehicle.has("shift")) return {0, seconds_per_day};
    const std::vector<double> ends = vehicle.clocks("shift");
    if (ends.size() != 2 || ends[0] == ends[1] || ends[0] >= seconds_per_day) {
        vehicle.fail("shift",
                     tr(R"('shift' must be a start and an end, such as ["06:00", "14:00"])"));
    }
    return {ends[0], ends[1] > ends[0] ? ends[1] : ends[1] + seconds_per_day};
}

bool is_idle(const Section& vehicle) {
    return vehicle.whole("count", {0, 1e6}) == 0;
}

WorkingDay read_working_day(const std::vector<Section>& vehicles) {
    WorkingDay day{model::never, 0};
    for (const Section& vehicle : vehicles) {
        const model::Window shift = read_shift(vehicle);
        day = {std::min(day.start, shift.open), std::max(day.end, shift.close)};
    }
    return day;
}

void read_break(const Section& section, model::VehicleType& type) {
    model::DriverBreak& rest = type.driver_break.emplace();
    const auto read_between = [&] {
        const std::vector<double> ends = section.clocks("between");
        const Opening given = ends.size() == 2 ? Opening{ends[0], ends[1]} : Opening{};
        rest.window = hours_during({given}, {&type.shift, 1}).windows().front();
        if (!given.open || given.looks_swapped() || rest.window.close < type.shift.open ||
            rest.window.open > type.shift.close) {
            section.fail("between",
                         tr("'between' must be an earlier and a later time within the shift"));
        }
    };
    section.read({{"minutes", as_minutes(rest.seconds), Presence::required},
                  {"between", by(read_between)},
                  {"after_hours", as_number(rest.after_seconds, {0.01, 48}, seconds_per_hour)}});
    if (!section.has("after_hours")) section.require("between");
}

/// The model's shift and longest day hold the overtime.
void read_overtime(const Section& section, VehicleSpec& spec) {
    double& seconds = spec.type.overtime.seconds;
    double price = spec.rates.per_hour;
    section.read({{"minutes", as_minutes(seconds), Presence::required},
                  {"cost_per_hour", as_number(price, {0, 1e10})}});
    if (price < spec.rates.per_hour) {
        section.fail("cost_per_hour",
                     tr("an hour of overtime is paid in place of an ordinary one, so its "
                        "'cost_per_hour' must be at least {}",
                        spec.rates.per_hour));
    }
    spec.rates.overtime_surcharge = price - spec.rates.per_hour;
    spec.type.shift.close += seconds;
    spec.type.longest_day_seconds += seconds;
}

void read_floor(const Section& section, model::VehicleType& type) {
    packing::Floor& floor = type.floor.emplace();
    section.read({{"width_cm", as_number(floor.width, {1, 10'000}), Presence::required},
                  {"length_cm", as_number(floor.length, {1, 10'000}), Presence::required}});
}

travel::StreetVehicle read_profile(const Section& vehicle, const Scenario& scenario) {
    const std::string name = vehicle.choice("profile", {"truck", "car", "bus", "foot"})
                                 .value_or(scenario.students ? "bus" : "truck");
    return travel::usual_street_vehicle(*network::profile_named(name));
}

/// One text, or a list with one for each vehicle of the kind.
Names read_crew(const Section& vehicle, std::string_view key, int count) {
    Names names = vehicle.texts(key);
    if (count > 0 && std::ssize(names) > count) {
        vehicle.fail(key, tr("'{}' lists {}, but 'count' is {}; give one for each vehicle", key,
                             counted(names.size(), "{} value", "{} values"), count));
    }
    return names;
}

Keys cmem_keys(travel::Body& body) {
    return {{"empty_kg", as_number(body.empty_kg, {10, 1e5})},
            {"frontal_area_m2", as_number(body.frontal_m2, {0.1, 30})},
            {"engine_litres", as_number(body.engine_litres, {0.05, 30})}};
}

Keys vehicle_keys(const Section& section, const Scenario& scenario, VehicleSpec& spec) {
    using enum Presence;
    model::VehicleType& type = spec.type;
    network::Size& size = spec.street.vehicle.size;
    const Range money{0, 1e10};
    const auto read_model = [&] {
        spec.fuel_model = *section.choice("fuel_model", {"cmem", "meet"});
    };
    const Keys keys{
        {"id", as_text(type.id), required},
        // It comes before the keys that replace its usual measures.
        {"profile", by([&] { spec.street = read_profile(section, scenario); }), implied},
        {"count", as_whole(type.count, {0, 1e6})},
        {"capacity", by([&] { read_capacity(section, scenario, spec); }), required},
        {"floor", as_section(section, [&](const Section& floor) { read_floor(floor, type); })},
        {"shift", by([&] { type.shift = read_shift(section); }), implied},
        {"max_hours", as_number(type.longest_day_seconds, {0.01, 48}, seconds_per_hour)},
        {"max_km", as_number(type.most_metres, {0.01, 1e5}, 1000)},
        {"max_stops", as_whole(type.most_tasks, {1, 1e6})},
        {"max_load",
         as_section(section, [&](const Section& most) { read_max_load(most, scenario, type); })},
        {"break", as_section(section, [&](const Section& rest) { read_break(rest, type); })},
        {"flexible_start", as_flag(type.may_leave_late)},
        {"max_trips", as_whole(type.most_trips, {1, 1e6})},
        {"depot", by([&] { read_sites_of(section, scenario, type); }), implied},
        {"end"},
        {"disposal_sites"},
        {"reload_at"},
        {"fixed_cost", as_number(spec.rates.fixed, money)},
        {"cost_per_km", as_number(spec.rates.per_km, money)},
        {"cost_per_hour", as_number(spec.rates.per_hour, money)},
        {"cost_per_litre", as_number(spec.rates.per_litre, money)},
        {"overtime", as_section(section, [&](const Section& more) { read_overtime(more, spec); })},
        {"weight_t", as_number(size.tonnes, {0.01, 200})},
        {"axle_load_t", as_number(spec.street.vehicle.axle_tonnes, {0.01, 100})},
        {"height_m", as_number(size.height_m, {0.1, 10})},
        {"width_m", as_number(size.width_m, {0.1, 10})},
        {"length_m", as_number(size.length_m, {0.1, 60})},
        {"max_speed_kmh", as_number(spec.street.speed.top_kmh, {1, 200})},
        {"speed_kmh", as_number(spec.street.speed.fixed_kmh, {1, 200})},
        {"fuel_model", by(read_model)},
        {"plate", by([&] { spec.plates = read_crew(section, "plate", type.count); })},
        {"driver", by([&] { spec.drivers = read_crew(section, "driver", type.count); })}};
    return keys + cmem_keys(spec.street.fuel.body);
}

VehicleSpec read_vehicle(const Section& section, const std::string& fuel_model,
                         const Scenario& scenario) {
    VehicleSpec spec{.fuel_model = fuel_model};
    section.read(vehicle_keys(section, scenario, spec));
    if (section.has("speed_kmh"))
        section.forbid("max_speed_kmh", tr("cannot stand beside 'speed_kmh'"));
    for (const Key& key : spec.fuel_model == "cmem" ? Keys{} : cmem_keys(spec.street.fuel.body)) {
        section.forbid(key.name, tr("is used only by the fuel model \"cmem\""));
    }
    if (section.is_row() && spec.type.count <= 1) spec.names = {spec.type.id};
    return spec;
}

/// Trucks that differ only in name, plate and driver are one kind, which the search finds quicker.
void add_vehicles(const std::vector<Section>& sections, const std::string& fuel_model,
                  Scenario& scenario) {
    std::set<std::string> ids;
    std::map<std::string, std::size_t> kind_by_traits;
    for (const Section& section : sections) {
        VehicleSpec spec = read_vehicle(section, fuel_model, scenario);
        const std::optional<VehicleNumber> twin = find_vehicle(spec.type.id, scenario);
        const bool is_named_so =
            !spec.names.empty() && twin && twin->kind < std::ssize(scenario.vehicles) &&
            vehicle_of(scenario.vehicles[twin->kind], twin->number).name == spec.type.id;
        if (!ids.insert(spec.type.id).second || is_named_so)
            section.fail("id", tr("the id '{}' is used twice", spec.type.id));
        if (spec.type.count == 0) {
            scenario.idle_kinds.push_back(std::move(spec));
            continue;
        }
        const std::size_t next = scenario.vehicles.size();
        const std::size_t index =
            spec.names.empty() ? next
                               : kind_by_traits.emplace(traits_of(section), next).first->second;
        if (index == next) {
            if (next == most_kinds_with_rows) {
                section.fail("", tr("at most {} different vehicles can be planned; give alike ones "
                                    "the same figures",
                                    most_kinds_with_rows));
            }
            scenario.vehicles.push_back(std::move(spec));
            continue;
        }
        VehicleSpec& kind = scenario.vehicles[index];
        const Vehicle added = vehicle_of(spec, 0);
        kind.plates.resize(kind.names.size());
        kind.drivers.resize(kind.names.size());
        kind.names.push_back(added.name);
        kind.plates.push_back(added.plate);
        kind.drivers.push_back(added.driver);
        ++kind.type.count;
    }
}

std::vector<Section> vehicle_sections(const Section& root, const Scenario& scenario) {
    std::vector<Section> vehicles = root.sections("vehicles");
    if (vehicles.size() > most_vehicle_kinds) {
        root.fail("vehicles", tr("at most {} kinds of vehicle can be planned; give alike "
                                 "vehicles one section with a 'count'",
                                 most_vehicle_kinds));
    }
    // Shifts and capacities are read ahead, and a misspelt key must not pass for a missing one.
    VehicleSpec unused;
    const Names known = names_of(vehicle_keys(root, scenario, unused));
    Names dimensions;
    for (const Section& vehicle : vehicles) {
        vehicle.allow_only(known);
        vehicle.require("capacity");
        dimensions = dimensions + vehicle.section("capacity")->keys();
    }
    if (const std::optional<Section> table = root.section("fleet")) {
        for (Section& row : read_fleet_rows(*table, known, dimensions))
            vehicles.push_back(std::move(row));
    }
    if (vehicles.empty()) root.fail("vehicles", tr("add a [[vehicles]] or a [fleet] section"));
    return vehicles;
}

}  // namespace

void read_fleet(const Section& root, const Names& stop_columns, Scenario& scenario) {
    std::vector<Section> vehicles = vehicle_sections(root, scenario);
    const auto idle = std::ranges::stable_partition(vehicles, std::not_fn(is_idle));
    const std::vector<Section> working(vehicles.begin(), idle.begin());
    if (working.empty())
        vehicles.front().fail("count", tr("every 'count' is 0, so there is no vehicle"));
    scenario.day = read_working_day(working);
    add_dimensions(working, stop_columns, scenario);
    choose_weight_dimension(scenario);
    add_dimensions(vehicles, stop_columns, scenario);
    read_sites(root, scenario);

    const std::optional<Section> fuel = root.section("fuel");
    add_vehicles(vehicles,
                 (fuel ? fuel->choice("model", {"cmem", "meet"}) : std::nullopt).value_or("cmem"),
                 scenario);
    for (const VehicleSpec& kind : scenario.vehicles)
        scenario.day.end = std::max(scenario.day.end, kind.type.shift.close);
}

}  // namespace rahyab::scenario
