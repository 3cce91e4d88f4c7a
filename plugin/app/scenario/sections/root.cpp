#include "plugin/app/scenario/sections/root.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/spatial/sources.hpp"
#include "geodata/tables/text/encoding.hpp"
#include "plugin/app/language/languages.hpp"
#include "plugin/app/scenario/fleet/fleet.hpp"
#include "plugin/app/scenario/sections/stops.hpp"
#include "plugin/app/scenario/sections/streets.hpp"
#include "plugin/app/scenario/sections/students.hpp"
#include "plugin/app/scenario/sections/week.hpp"
#include "plugin/app/scenario/sections/work_rules.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {
namespace {

constexpr int newest_version = 1;
constexpr std::uintmax_t largest_file_bytes = 16 << 20;

/// The keys above all headings, but for `name` and `version`.
Keys top_level_keys(const Section& root, Scenario& scenario) {
    importer::NetworkOptions& map = scenario.map.options;
    const auto read_side = [&] {
        const bool is_left = root.choice("driving_side", {"right", "left"}) == "left";
        map.driving_side = is_left ? network::DrivingSide::left : network::DrivingSide::right;
    };
    const auto read_job = [&] {
        const std::string job = root.choice("job", {"collection", "delivery"})
                                    .value_or(root.has("items") ? "delivery" : "collection");
        scenario.flow = job == "delivery" ? model::Flow::delivery : model::Flow::collection;
    };
    return {{"language"},  // It is read ahead, for the sake of the messages.
            {"network", as_file(root, scenario.map.network), Presence::required},
            {"dem", by([&] { map.dems = root.files("dem"); })},
            {"zones", as_file(root, map.zones)},
            {"zone_field", as_text(map.zone_field)},
            {"overrides", as_file(root, map.overrides)},
            {"traffic", as_file(root, scenario.traffic)},
            {"driving_side", by(read_side)},
            {"max_snap_m", as_number(scenario.max_snap_metres, {1, 10'000})},
            {"u_turn_penalty_m", as_number(scenario.u_turn_penalty_metres, {0, 100'000})},
            {"days_per_year", by([&] {
                 scenario.days_per_year = root.whole("days_per_year", {1, 366});
             })},
            {"job", by(read_job), Presence::implied}};
}

void read_fuel(const Section& section, Scenario& scenario) {
    const auto read_temperatures = [&] {
        scenario.temperatures_c = section.numbers("temperature_c", {-50, 60});
    };
    section.read({{"model"},  // The vehicles have taken it.
                  {"temperature_c", by(read_temperatures)},
                  {"co2_kg_per_litre", as_number(scenario.co2_kg_per_litre, {0, 10})},
                  {"log", as_source(section, scenario.fuel_log, {"model_l", "logged_l"},
                                    tables::Positions::none)}});
    if (std::ranges::count(scenario.vehicles, "meet", &VehicleSpec::fuel_model) == 0) {
        section.forbid("temperature_c", tr("is used only by the model \"meet\""));
    }
}

Weights read_weights(const Section& section) {
    const Range range{0, 1e10};
    Weights weights;
    section.read({{"money", as_number(weights.money, range)},
                  {"km", as_number(weights.km, range)},
                  {"hours", as_number(weights.hours, range)},
                  {"driving_hours", as_number(weights.driving_hours, range)},
                  {"litres", as_number(weights.litres, range)},
                  {"co2_kg", as_number(weights.co2_kg, range)}});
    if (weights == Weights{}) section.fail("", tr("at least one weight must be above 0"));
    return weights;
}

Weights weights_named(std::string_view name) {
    if (name == "distance") return {.km = 1};
    if (name == "time" || name == "return_times") return {.hours = 1};
    if (name == "fuel") return {.litres = 1};
    if (name == "co2") return {.co2_kg = 1};
    return {.money = 1};
}

Keys objective_keys(const Section& section, Objective& objective) {
    const auto weigh = [&](const Section& weights) {
        section.forbid("minimize", tr("cannot stand beside 'weights'"));
        objective = {"weights", read_weights(weights)};
    };
    const auto choose = [&] {
        const std::string name = *section.choice(
            "minimize", {"cost", "distance", "time", "fuel", "co2", "return_times"});
        objective = {.name = name,
                     .weights = weights_named(name),
                     .use_every_vehicle = name == "return_times"};
    };
    return {{"weights", as_section(section, weigh)},
            {"minimize", by(choose)},
            {"balance", as_number(objective.balance, {0, 100})},
            {"compactness", as_number(objective.compactness, {0, 100})},
            {"use_every_vehicle", as_flag(objective.use_every_vehicle)},
            {"when_short", by([&] {
                 objective.serves_most_amount =
                     section.choice("when_short", {"amount", "stops"}) == "amount";
             })},
            {"compare_least_time", as_flag(objective.compare_least_time)}};
}

/// Hours worked are return times only when every vehicle leaves as its shift opens.
void fix_departures(const Section& root, Scenario& scenario) {
    for (const Section& vehicle : root.sections("vehicles")) {
        if (!vehicle.flag("flexible_start").value_or(false)) continue;
        vehicle.fail("flexible_start", tr("minimize = \"return_times\" needs a fixed start"));
    }
    for (VehicleSpec& vehicle : scenario.vehicles) vehicle.type.may_leave_late = false;
}

CandidatesSpec read_candidates(const Section& section, const Scenario& scenario) {
    CandidatesSpec spec;
    section.read(source_keys(section, spec.source, {"id", "name"}) +
                 Keys{{"unload_minutes", as_minutes(spec.unload_seconds)}});
    if (scenario.flow != model::Flow::collection) {
        section.fail("", tr("transfer points are ranked for collections, not for deliveries"));
    }
    return spec;
}

TerritoriesSpec read_territories(const Section& section) {
    TerritoriesSpec spec;
    section.read(source_keys(section, spec.source, {"vehicle", "veh_type", "penalty"}) +
                 Keys{{"penalty", as_number(spec.penalty)}});
    return spec;
}

/// Each section may use those before it.
Keys section_keys(const Section& root, Scenario& scenario) {
    const auto one = [&](auto read) { return as_section(root, read); };
    const auto each = [&](auto read) { return as_sections(root, read); };
    using Part = const Section&;
    return {
        {"vehicles", by([&] { read_fleet(root, stop_columns(scenario), scenario); }),
         Presence::implied},
        {"fleet"},
        {"sites"},
        {"depots"},
        {"disposal_sites"},
        {"calendar", one([&](Part part) { read_calendar(part, scenario); })},
        {"uncertainty", one([&](Part part) {
             scenario.uncertainty.is_stated = true;
             part.read(uncertainty_keys(part, scenario.uncertainty));
         })},
        {"stops",
         each([&](Part part) { scenario.stops.push_back(read_stops_section(part, scenario)); })},
        {"streets", each([&](Part part) {
             scenario.streets.push_back(read_streets_section(part, scenario));
         })},
        {"items", one([&](Part part) { scenario.items = read_items_section(part, scenario); })},
        {"territories", one([&](Part part) { scenario.territories = read_territories(part); })},
        {"fuel", one([&](Part part) { read_fuel(part, scenario); })},
        {"objective", one([&](Part part) { part.read(objective_keys(part, scenario.objective)); })},
        {"transfer_candidates",
         one([&](Part part) { scenario.transfer_candidates = read_candidates(part, scenario); })},
        {"schools"},
        {"students",
         one([&](Part part) { scenario.students = read_students_section(part, root, scenario); })}};
}

/// In TOML a key belongs to the heading above it, which surprises people who add one at the end.
void refuse_misplaced_keys(const Section& root) {
    Scenario unused;
    const std::pair<std::string_view, Keys> homes[] = {
        {"", top_level_keys(root, unused)},
        {"uncertainty", uncertainty_keys(root, unused.uncertainty)},
        {"objective", objective_keys(root, unused.objective)}};
    const auto check = [&](const Section& section, std::string_view name) {
        for (const auto& [home, keys] : homes) {
            if (home == name) continue;
            const std::string why = home.empty()
                                        ? tr("belongs at the top of the file, above all headings")
                                        : tr("belongs under the heading [{}]", home);
            for (const Key& key : keys) section.forbid(key.name, why);
        }
    };
    check(root, "");
    for (const char* name : {"depots", "disposal_sites", "vehicles", "fleet", "sites", "stops",
                             "streets", "items", "uncertainty", "objective"}) {
        for (const Section& section : root.sections(name)) check(section, name);
    }
}

void refuse_beside_students(const Section& root) {
    for (const char* key : {"stops", "streets", "items", "disposal_sites", "transfer_candidates",
                            "uncertainty", "territories", "job"}) {
        root.forbid(key, tr("cannot be planned together with [students]"));
    }
}

void refuse_loose_ends(const Section& root, const Scenario& scenario) {
    if (!scenario.students) root.forbid("schools", tr("needs a [students] section"));
    if (!root.has("zones")) root.forbid("zone_field", tr("needs a layer, given as 'zones'"));
    for (const Section& vehicle : root.sections("vehicles")) {
        if (!scenario.items) vehicle.forbid("floor", tr("has no use without an [items] section"));
    }
    const auto has_floor = [](const VehicleSpec& kind) { return kind.type.floor.has_value(); };
    if (!scenario.items && std::ranges::any_of(scenario.vehicles, has_floor))
        root.fail("fleet", tr("a floor has no use without an [items] section"));
    if (scenario.stops.empty() && scenario.streets.empty() && !scenario.students) {
        root.fail("", tr("there is no work; add [stops], [streets] or [students]"));
    }
}

/// Any text in the scenario that names an existing file, so that no section can be forgotten.
void gather_inputs(const Setting& setting, Scenario& scenario) {
    for (const Setting& part : setting.parts) gather_inputs(part, scenario);
    if (setting.kind != Setting::Kind::text) return;
    const auto path = spatial::file_behind(path_named(setting.text, scenario.file));
    std::error_code error;
    if (std::filesystem::is_regular_file(path, error)) scenario.inputs.push_back(path);
}

}  // namespace

Scenario read_scenario(const std::filesystem::path& file, const std::vector<Override>& overrides) {
    std::error_code error;
    if (std::filesystem::file_size(file, error) > largest_file_bytes && !error) {
        throw InputError(
            tr("{} is too large to be a scenario; give the .toml file", to_utf8(file)));
    }
    return parse_scenario(tables::read_text(file), file, overrides);
}

Scenario parse_scenario(std::string_view toml, const std::filesystem::path& file,
                        const std::vector<Override>& overrides) {
    language::prefer_stated_in(toml);
    Setting settings = parse_settings(toml, to_utf8(file));
    for (const Override& change : overrides) override_setting(settings, change.key, change.value);
    const Section root(settings, file);
    if (const auto code = root.choice("language", language::codes())) language::prefer(*code);
    if (root.whole("version", {1, 1e9}).value_or(1) > newest_version) {
        root.fail("version", tr("this scenario is written for a newer Rahyab; install that"));
    }
    refuse_misplaced_keys(root);

    Scenario scenario{.file = file, .name = to_utf8(file.stem()), .inputs = {file}};
    if (root.has("students")) {
        refuse_beside_students(root);
        scenario.students.emplace();  // The fleet is read first, and must know that it is of buses.
    }
    root.read(Keys{{"version"}, {"name", as_text(scenario.name)}} + top_level_keys(root, scenario) +
              section_keys(root, scenario));
    refuse_loose_ends(root, scenario);
    refuse_beside_week(root, scenario);
    if (scenario.objective.name == "return_times") fix_departures(root, scenario);
    gather_inputs(settings, scenario);
    return scenario;
}

}  // namespace rahyab::scenario
