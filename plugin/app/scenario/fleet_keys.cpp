// Reads [[depots]], [[disposal_sites]] and [[vehicles]].
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/text.hpp"
#include "geodata/base/words.hpp"
#include "plugin/app/scenario/keys.hpp"

namespace rahyab::app {
namespace {

using model::Flow;

constexpr int open_end = -1;

Names vehicle_keys() {
    return split_words(
        "id count capacity depot end disposal_sites reload_at max_trips shift max_hours "
        "flexible_start break fixed_cost cost_per_km cost_per_hour cost_per_litre profile weight_t "
        "height_m width_m length_m max_speed_kmh fuel_model empty_kg frontal_area_m2 engine_litres "
        "speed_kmh floor",
        " ");
}

model::Window read_shift(const Section& vehicle) {
    if (!vehicle.has("shift")) return {0, seconds_per_day};
    const std::vector<double> ends = vehicle.clocks("shift");
    if (ends.size() != 2 || ends[0] == ends[1] || ends[0] >= seconds_per_day) {
        vehicle.fail("shift", R"('shift' must be a start and an end, such as ["06:00", "14:00"])");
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

void add_dimension(const Section& capacity, const std::string& name, Names& dimensions) {
    if (std::ranges::find(dimensions, name) != dimensions.end()) return;
    for (const std::string& taken : stop_columns(dimensions) + Names{"lon", "lat", "serve", ""}) {
        if (name_key(taken) != name_key(name)) continue;
        capacity.fail(name, fmt::format("'{}' cannot name a dimension, since it reads like the "
                                        "column '{}'; choose another name",
                                        name, taken));
    }
    dimensions.push_back(name);
    if (dimensions.size() > most_dimensions) {
        capacity.fail(name, fmt::format("at most {} dimensions can be planned", most_dimensions));
    }
}

void read_dimensions(const std::vector<Section>& vehicles, Scenario& scenario) {
    for (const Section& vehicle : vehicles) {
        vehicle.require("capacity");
        const Section capacity = *vehicle.section("capacity");
        if (capacity.keys().empty()) vehicle.fail("capacity", "give one such as { kg = 5000 }");
        for (const std::string& name : capacity.keys()) {
            add_dimension(capacity, name, scenario.dimensions);
        }
    }
    const auto weight = std::ranges::find_if(scenario.dimensions, kilograms_in);
    if (weight != scenario.dimensions.end()) {
        scenario.weight_dimension = static_cast<int>(weight - scenario.dimensions.begin());
    }
}

void add_site(const Section& section, bool is_depot, Scenario& scenario) {
    const Names keys{"id", "at", "name", "open", "close", "unload_minutes"};
    section.allow_only(is_depot ? keys + Names{"reload_minutes"} : keys);
    section.require("id");
    section.require("at");
    const bool delivers = scenario.flow == Flow::delivery;
    section.forbid(delivers ? "unload_minutes" : "reload_minutes",
                   delivers ? "is for collections; a delivery takes 'reload_minutes'"
                            : "needs job = \"delivery\"; a collection takes 'unload_minutes'");

    SiteSpec spec{.name = section.text("name").value_or(""),
                  .at = *section.point("at"),
                  .place = section.place("at")};
    spec.site.id = *section.text("id");
    spec.site.is_depot = is_depot;
    spec.site.window = read_window(section, scenario.day);
    spec.site.service_seconds =
        read_minutes(section, delivers ? "reload_minutes" : "unload_minutes").value_or(0);
    const auto has_same_id = [&](const SiteSpec& other) { return other.site.id == spec.site.id; };
    if (std::ranges::any_of(scenario.sites, has_same_id)) {
        section.fail("id", fmt::format("the id '{}' is used twice", spec.site.id));
    }
    if (scenario.sites.size() == most_sites) {
        section.fail("id", fmt::format("at most {} depots and sites can be planned", most_sites));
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
    for (const int index : all_sites(scenario, depots)) {
        if (scenario.sites[index].site.id == id) return index;
        ids.push_back(scenario.sites[index].site.id);
    }
    vehicle.fail(
        key, fmt::format("no {} has the id '{}'; there {}", depots ? "depot" : "disposal site", id,
                         ids.empty() ? "is none" : "is: " + list_words(ids)));
}

std::vector<int> sites_named(const Section& vehicle, std::string_view key, const Scenario& scenario,
                             bool depots) {
    std::vector<int> indices;
    for (const std::string& id : vehicle.texts(key)) {
        const int index = site_named(vehicle, key, id, scenario, depots);
        if (std::ranges::find(indices, index) == indices.end()) indices.push_back(index);
    }
    if (indices.empty()) vehicle.fail(key, fmt::format("'{}' names no site", key));
    return indices;
}

void read_start_and_end(const Section& vehicle, const Scenario& scenario,
                        model::VehicleType& type) {
    const std::vector<int> depots = all_sites(scenario, true);
    if (const auto id = vehicle.text("depot")) {
        type.start_site = site_named(vehicle, "depot", *id, scenario, true);
    } else if (depots.size() > 1) {
        vehicle.fail("depot", "there are several depots, so say which with the key 'depot'");
    } else {
        type.start_site = depots.empty() ? open_end : depots.front();
    }
    if (depots.empty()) vehicle.forbid("end", "needs a [[depots]] section");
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
        vehicle.forbid("disposal_sites", "is for collections; a delivery takes 'reload_at'");
        if (vehicle.has("reload_at")) return sites_named(vehicle, "reload_at", scenario, true);
        return type.start_site == open_end ? std::vector<int>{} : std::vector{type.start_site};
    }
    vehicle.forbid("reload_at", "needs job = \"delivery\"");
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

std::optional<model::DriverBreak> read_break(const Section& vehicle, model::Window shift) {
    const std::optional<Section> section = vehicle.section("break");
    if (!section) return std::nullopt;
    section->allow_only({"minutes", "between"});
    section->require("minutes");
    section->require("between");
    const std::vector<double> ends = section->clocks("between");
    const auto window = ends.size() == 2
                            ? WorkingDay{shift.open, shift.close}.window(ends[0], ends[1])
                            : std::nullopt;
    if (!window || window->close < shift.open || window->open > shift.close) {
        section->fail("between", "'between' must be an earlier and a later time within the shift");
    }
    return model::DriverBreak{*window, *read_minutes(*section, "minutes")};
}

std::optional<packing::Floor> read_floor(const Section& vehicle) {
    const std::optional<Section> section = vehicle.section("floor");
    if (!section) return std::nullopt;
    section->allow_only({"width_cm", "length_cm"});
    section->require("width_cm");
    section->require("length_cm");
    const Range centimetres{1, 10'000};
    return packing::Floor{static_cast<int>(*section->number("width_cm", centimetres)),
                          static_cast<int>(*section->number("length_cm", centimetres))};
}

model::VehicleType read_type(const Section& vehicle, const Scenario& scenario) {
    vehicle.require("id");
    model::VehicleType type{.id = *vehicle.text("id")};
    type.count = vehicle.whole("count", {0, 1e6}).value_or(1);
    const Section capacity = *vehicle.section("capacity");
    for (const std::string& dimension : scenario.dimensions) {
        type.capacity.push_back(capacity.number(dimension).value_or(model::never));
    }
    if (std::ranges::none_of(capacity.keys(),
                             [&](const std::string& key) { return *capacity.number(key) > 0; })) {
        vehicle.fail("capacity", "a vehicle with a capacity of 0 can carry nothing");
    }
    type.shift = read_shift(vehicle);
    type.longest_day_seconds =
        vehicle.number("max_hours", {0.01, 48}).value_or(model::never) * seconds_per_hour;
    type.driver_break = read_break(vehicle, type.shift);
    type.may_leave_late = vehicle.flag("flexible_start").value_or(true);
    type.most_trips = vehicle.whole("max_trips", {1, 1e6}).value_or(type.most_trips);
    read_start_and_end(vehicle, scenario, type);
    type.transfer_sites = read_transfer_sites(vehicle, scenario, type);
    type.floor = read_floor(vehicle);
    return type;
}

void read_body(const Section& vehicle, VehicleSpec& spec) {
    spec.weight_t = vehicle.number("weight_t", {0.01, 200});
    spec.height_m = vehicle.number("height_m", {0.1, 10});
    spec.width_m = vehicle.number("width_m", {0.1, 10});
    spec.length_m = vehicle.number("length_m", {0.1, 60});
    spec.max_speed_kmh = vehicle.number("max_speed_kmh", {1, 200});
    spec.speed_kmh = vehicle.number("speed_kmh", {1, 200});
    if (spec.speed_kmh) vehicle.forbid("max_speed_kmh", "cannot stand beside 'speed_kmh'");
    if (spec.fuel_model != "cmem") {
        for (const char* key : {"empty_kg", "frontal_area_m2", "engine_litres"}) {
            vehicle.forbid(key, "is used only by the fuel model \"cmem\"");
        }
    }
    spec.empty_kg = vehicle.number("empty_kg", {10, 1e5});
    spec.frontal_area_m2 = vehicle.number("frontal_area_m2", {0.1, 30});
    spec.engine_litres = vehicle.number("engine_litres", {0.05, 30});
}

VehicleSpec read_vehicle(const Section& vehicle, const Scenario& scenario,
                         const std::string& fuel_model) {
    VehicleSpec spec{.type = read_type(vehicle, scenario)};
    const Range money{0, 1e10};
    spec.prices = {.fixed = vehicle.number("fixed_cost", money).value_or(0),
                   .per_km = vehicle.number("cost_per_km", money).value_or(1),
                   .per_hour = vehicle.number("cost_per_hour", money).value_or(0),
                   .per_litre = vehicle.number("cost_per_litre", money).value_or(0)};
    spec.profile = vehicle.choice("profile", {"truck", "car", "bus", "foot"})
                       .value_or(scenario.students ? "bus" : "truck");
    spec.fuel_model = vehicle.choice("fuel_model", {"cmem", "meet"}).value_or(fuel_model);
    read_body(vehicle, spec);

    const double kilograms = kilograms_in(scenario.dimensions[scenario.weight_dimension]);
    const double capacity = spec.type.capacity[scenario.weight_dimension];
    if (kilograms > 0 && capacity < model::never) spec.payload_kg = kilograms * capacity;
    return spec;
}

void add_vehicles(const Section& root, const std::vector<Section>& vehicles, Scenario& scenario) {
    const std::optional<Section> fuel = root.section("fuel");
    const std::string fuel_model =
        (fuel ? fuel->choice("model", {"cmem", "meet"}) : std::nullopt).value_or("cmem");
    for (const Section& vehicle : vehicles) {
        const VehicleSpec spec = read_vehicle(vehicle, scenario, fuel_model);
        const auto has_same_id = [&](const auto& other) { return other.type.id == spec.type.id; };
        if (std::ranges::any_of(scenario.vehicles, has_same_id)) {
            vehicle.fail("id", fmt::format("the id '{}' is used twice", spec.type.id));
        }
        scenario.vehicles.push_back(spec);
    }
    const auto exists = [](const VehicleSpec& spec) { return spec.type.count > 0; };
    if (std::ranges::none_of(scenario.vehicles, exists)) {
        vehicles.front().fail("count", "every 'count' is 0, so there is no vehicle");
    }
}

}  // namespace

void read_fleet(const Section& root, Scenario& scenario) {
    const std::vector<Section> vehicles = root.sections("vehicles");
    if (vehicles.empty()) root.fail("vehicles", "add a [[vehicles]] section");
    if (vehicles.size() > most_vehicle_kinds) {
        root.fail("vehicles", fmt::format("at most {} kinds of vehicle can be planned; give alike "
                                          "vehicles one section with a 'count'",
                                          most_vehicle_kinds));
    }
    for (const Section& vehicle : vehicles) vehicle.allow_only(vehicle_keys());
    scenario.day = read_working_day(vehicles);
    read_dimensions(vehicles, scenario);

    for (const Section& depot : root.sections("depots")) add_site(depot, true, scenario);
    if (scenario.sites.empty() && !scenario.students) {
        root.fail("depots", "add a [[depots]] section, where the vehicles start");
    }
    if (scenario.flow == Flow::delivery) {
        root.forbid("disposal_sites", "is for collections; a delivery reloads at [[depots]]");
    }
    for (const Section& site : root.sections("disposal_sites")) add_site(site, false, scenario);
    add_vehicles(root, vehicles, scenario);
}

}  // namespace rahyab::app
