#include "plugin/app/scenario/sections/fleet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/scenario/sections/stops.hpp"

namespace rahyab::scenario {
namespace {

using model::Flow;

constexpr int open_end = -1;

model::Window read_shift(const Section& vehicle) {
    if (!vehicle.has("shift")) return {0, seconds_per_day};
    const std::vector<double> ends = vehicle.clocks("shift");
    if (ends.size() != 2 || ends[0] == ends[1] || ends[0] >= seconds_per_day) {
        vehicle.fail("shift",
                     tr(R"('shift' must be a start and an end, such as ["06:00", "14:00"])"));
    }
    return {ends[0], ends[1] > ends[0] ? ends[1] : ends[1] + seconds_per_day};
}

WorkingDay read_working_day(const std::vector<Section>& vehicles) {
    WorkingDay day{model::never, 0};
    for (const Section& vehicle : vehicles) {
        const model::Window shift = read_shift(vehicle);
        day = {std::min(day.start, shift.open), std::max(day.end, shift.close)};
    }
    return day;
}

/// Kilograms in one unit of a dimension that is a weight, else 0.
double kilograms_in(std::string_view dimension) {
    const std::string name = name_key(dimension);
    if (name == "kg" || name == "weight" || name == "weightkg") return 1;
    if (name == "t" || name == "tonnes" || name == "tons") return 1000;
    return name == "lb" ? 0.45359237 : 0;
}

void add_dimension(const Section& capacity, const std::string& name, Scenario& scenario) {
    Names& dimensions = scenario.dimensions;
    if (std::ranges::find(dimensions, name) != dimensions.end()) return;
    for (const std::string& taken : stop_columns(scenario) + Names{"lon", "lat", "serve", ""}) {
        if (name_key(taken) != name_key(name)) continue;
        capacity.fail(name, tr("'{}' cannot name a dimension, since it reads like the "
                               "column '{}'; choose another name",
                               name, taken));
    }
    dimensions.push_back(name);
    if (dimensions.size() > most_dimensions) {
        capacity.fail(name, tr("at most {} dimensions can be planned", most_dimensions));
    }
}

void read_dimensions(const std::vector<Section>& vehicles, Scenario& scenario) {
    for (const Section& vehicle : vehicles) {
        vehicle.require("capacity");
        const Section capacity = *vehicle.section("capacity");
        if (capacity.keys().empty()) vehicle.fail("capacity", tr("give one such as { kg = 5000 }"));
        for (const std::string& name : capacity.keys()) {
            add_dimension(capacity, name, scenario);
        }
    }
    const auto weight = std::ranges::find_if(scenario.dimensions, kilograms_in);
    if (weight != scenario.dimensions.end()) {
        scenario.weight_dimension = static_cast<int>(weight - scenario.dimensions.begin());
    }
}

void add_site(const Section& section, bool is_depot, Scenario& scenario) {
    SiteSpec spec{.site = {.is_depot = is_depot}, .place = section.place("at")};
    Keys keys = Keys{{"id", as_text(spec.site.id), Presence::required},
                     {"at", as_point(section, spec.at), Presence::required},
                     {"name", as_text(spec.name)},
                     {"unload_minutes", as_minutes(spec.site.service_seconds)}} +
                window_keys(spec.site.window, scenario.day);
    if (is_depot) keys.push_back({"reload_minutes", as_minutes(spec.site.service_seconds)});
    section.read(keys);
    if (scenario.flow == Flow::delivery) {
        section.forbid("unload_minutes",
                       tr("is for collections; a delivery takes 'reload_minutes'"));
    } else {
        section.forbid("reload_minutes",
                       tr("needs job = \"delivery\"; a collection takes 'unload_minutes'"));
    }
    const auto has_same_id = [&](const SiteSpec& other) { return other.site.id == spec.site.id; };
    if (std::ranges::any_of(scenario.sites, has_same_id)) {
        section.fail("id", tr("the id '{}' is used twice", spec.site.id));
    }
    if (scenario.sites.size() == most_sites) {
        section.fail("id", tr("at most {} depots and sites can be planned", most_sites));
    }
    scenario.sites.push_back(spec);
}

std::vector<int> all_sites(const Scenario& scenario, bool depots) {
    std::vector<int> indices;
    for (int index = 0; index < std::ssize(scenario.sites); ++index) {
        if (scenario.sites[index].site.is_depot == depots) indices.push_back(index);
    }
    return indices;
}

int site_named(const Section& vehicle, std::string_view key, const std::string& id,
               const Scenario& scenario, bool depots) {
    Names ids;
    const std::vector<int> sites = all_sites(scenario, depots);
    ids.reserve(sites.size());
    for (const int index : sites) ids.push_back(scenario.sites[index].site.id);
    if (const auto found = tables::NameIndex(ids).find(id)) {
        return sites[std::ranges::find(ids, *found) - ids.begin()];
    }
    const std::string known =
        ids.empty() ? tr("there is none") : tr("there is: {}", list_words(ids));
    vehicle.fail(key, depots ? tr("no depot has the id '{}'; {}", id, known)
                             : tr("no disposal site has the id '{}'; {}", id, known));
}

std::vector<int> sites_named(const Section& vehicle, std::string_view key, const Scenario& scenario,
                             bool depots) {
    std::vector<int> indices;
    for (const std::string& id : vehicle.texts(key)) {
        const int index = site_named(vehicle, key, id, scenario, depots);
        if (std::ranges::find(indices, index) == indices.end()) indices.push_back(index);
    }
    if (indices.empty()) vehicle.fail(key, tr("'{}' names no site", key));
    return indices;
}

void read_start_and_end(const Section& vehicle, const Scenario& scenario,
                        model::VehicleType& type) {
    const std::vector<int> depots = all_sites(scenario, true);
    if (const auto id = vehicle.text("depot")) {
        type.start_site = site_named(vehicle, "depot", *id, scenario, true);
    } else if (depots.size() > 1) {
        vehicle.fail("depot", tr("there are several depots, so say which with the key 'depot'"));
    } else {
        type.start_site = depots.empty() ? open_end : depots.front();
    }
    if (depots.empty()) vehicle.forbid("end", tr("needs a [[depots]] section"));
    const std::optional<std::string> end = vehicle.text("end");
    if (!end) {
        type.end_site = type.start_site;
    } else {
        type.end_site =
            *end == "anywhere" ? open_end : site_named(vehicle, "end", *end, scenario, true);
    }
}

std::vector<int> read_transfer_sites(const Section& vehicle, const Scenario& scenario,
                                     const model::VehicleType& type) {
    if (scenario.flow == Flow::delivery) {
        vehicle.forbid("disposal_sites", tr("is for collections; a delivery takes 'reload_at'"));
        if (vehicle.has("reload_at")) return sites_named(vehicle, "reload_at", scenario, true);
        return type.start_site == open_end ? std::vector<int>{} : std::vector{type.start_site};
    }
    vehicle.forbid("reload_at", tr("needs job = \"delivery\""));
    if (vehicle.has("disposal_sites")) {
        return sites_named(vehicle, "disposal_sites", scenario, false);
    }
    std::vector<int> sites = all_sites(scenario, false);
    if (!sites.empty() || type.start_site == open_end) return sites;
    if (type.end_site == open_end) {
        const bool wants_trips = vehicle.has("max_trips") && type.most_trips > 1;
        return wants_trips ? std::vector{type.start_site} : sites;
    }
    if (type.end_site == type.start_site) return {type.start_site};
    return {type.start_site, type.end_site};
}

void read_break(const Section& section, model::VehicleType& type) {
    model::DriverBreak& rest = type.driver_break.emplace();
    const model::Window shift = type.shift;
    const auto read_between = [&] {
        const std::vector<double> ends = section.clocks("between");
        const auto window = ends.size() == 2
                                ? WorkingDay{shift.open, shift.close}.window(ends[0], ends[1])
                                : std::nullopt;
        if (!window || window->close < shift.open || window->open > shift.close) {
            section.fail("between",
                         tr("'between' must be an earlier and a later time within the shift"));
        }
        rest.window = *window;
    };
    section.read({{"minutes", as_minutes(rest.seconds), Presence::required},
                  {"between", by(read_between), Presence::required}});
}

void read_floor(const Section& section, model::VehicleType& type) {
    packing::Floor& floor = type.floor.emplace();
    section.read({{"width_cm", as_number(floor.width, {1, 10'000}), Presence::required},
                  {"length_cm", as_number(floor.length, {1, 10'000}), Presence::required}});
}

void read_capacity(const Section& vehicle, const Scenario& scenario, VehicleSpec& spec) {
    const Section capacity = *vehicle.section("capacity");
    model::Load& limits = spec.type.capacity;
    for (const std::string& dimension : scenario.dimensions) {
        limits.push_back(capacity.number(dimension, {}).value_or(model::never));
    }
    if (std::ranges::none_of(limits, [](double most) { return most > 0 && most < model::never; })) {
        vehicle.fail("capacity", tr("a vehicle with a capacity of 0 can carry nothing"));
    }
    const double kilograms = kilograms_in(scenario.dimensions[scenario.weight_dimension]);
    const double payload = limits[scenario.weight_dimension];
    if (kilograms > 0 && payload < model::never)
        spec.street.fuel.body.payload_kg = kilograms * payload;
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
    const auto read_sites = [&] {
        read_start_and_end(section, scenario, type);
        type.transfer_sites = read_transfer_sites(section, scenario, type);
    };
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
        {"break", as_section(section, [&](const Section& rest) { read_break(rest, type); })},
        {"flexible_start", as_flag(type.may_leave_late)},
        {"max_trips", as_whole(type.most_trips, {1, 1e6})},
        {"depot", by(read_sites), implied},
        {"end"},
        {"disposal_sites"},
        {"reload_at"},
        {"fixed_cost", as_number(spec.rates.fixed, money)},
        {"cost_per_km", as_number(spec.rates.per_km, money)},
        {"cost_per_hour", as_number(spec.rates.per_hour, money)},
        {"cost_per_litre", as_number(spec.rates.per_litre, money)},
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

void add_vehicle(const Section& section, const std::string& fuel_model, Scenario& scenario) {
    VehicleSpec spec{.fuel_model = fuel_model};
    section.read(vehicle_keys(section, scenario, spec));
    if (section.has("speed_kmh"))
        section.forbid("max_speed_kmh", tr("cannot stand beside 'speed_kmh'"));
    for (const Key& key : spec.fuel_model == "cmem" ? Keys{} : cmem_keys(spec.street.fuel.body)) {
        section.forbid(key.name, tr("is used only by the fuel model \"cmem\""));
    }
    const auto has_same_id = [&](const auto& other) { return other.type.id == spec.type.id; };
    if (std::ranges::any_of(scenario.vehicles, has_same_id)) {
        section.fail("id", tr("the id '{}' is used twice", spec.type.id));
    }
    scenario.vehicles.push_back(spec);
}

}  // namespace

void read_fleet(const Section& root, Scenario& scenario) {
    const std::vector<Section> vehicles = root.sections("vehicles");
    if (vehicles.empty()) root.fail("vehicles", tr("add a [[vehicles]] section"));
    if (vehicles.size() > most_vehicle_kinds) {
        root.fail("vehicles", tr("at most {} kinds of vehicle can be planned; give alike "
                                 "vehicles one section with a 'count'",
                                 most_vehicle_kinds));
    }
    // Shifts and capacities are read ahead, and a misspelt key must not pass for a missing one.
    VehicleSpec unused;
    const Names known = names_of(vehicle_keys(root, scenario, unused));
    for (const Section& vehicle : vehicles) vehicle.allow_only(known);
    scenario.day = read_working_day(vehicles);
    read_dimensions(vehicles, scenario);

    for (const Section& depot : root.sections("depots")) add_site(depot, true, scenario);
    if (scenario.sites.empty() && !scenario.students) {
        root.fail("depots", tr("add a [[depots]] section, where the vehicles start"));
    }
    if (scenario.flow == Flow::delivery) {
        root.forbid("disposal_sites", tr("is for collections; a delivery reloads at [[depots]]"));
    }
    for (const Section& site : root.sections("disposal_sites")) add_site(site, false, scenario);

    const std::optional<Section> fuel = root.section("fuel");
    const std::string fuel_model =
        (fuel ? fuel->choice("model", {"cmem", "meet"}) : std::nullopt).value_or("cmem");
    for (const Section& vehicle : vehicles) add_vehicle(vehicle, fuel_model, scenario);
    const auto exists = [](const VehicleSpec& spec) { return spec.type.count > 0; };
    if (std::ranges::none_of(scenario.vehicles, exists)) {
        vehicles.front().fail("count", tr("every 'count' is 0, so there is no vehicle"));
    }
}

}  // namespace rahyab::scenario
