#include "plugin/app/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/text.hpp"
#include "geodata/base/words.hpp"
#include "geodata/tables/encoding.hpp"
#include "plugin/app/scenario/keys.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

constexpr int newest_version = 1;
constexpr std::uintmax_t largest_file_bytes = 16 << 20;

Names top_level_keys() {
    return split_words(
        "version name network dem zones zone_field traffic overrides job driving_side max_snap_m "
        "u_turn_penalty_m depots disposal_sites vehicles stops streets calendar uncertainty "
        "transfer_candidates items fuel objective students",
        " ");
}

/// In TOML a key belongs to the heading above it, which surprises people who add one at the end.
void refuse_misplaced_keys(const Section& root) {
    struct Home {
        std::string_view section;
        std::string_view keys;
    };
    constexpr Home homes[] = {
        {"", "network dem zones traffic overrides job driving_side max_snap_m u_turn_penalty_m"},
        {"uncertainty", "credibility spread replays"},
        {"objective", "minimize weights balance compactness use_every_vehicle compare_least_time"},
    };
    const auto check = [&](const Section& section, std::string_view name) {
        for (const auto& [home, keys] : homes) {
            if (home == name) continue;
            for (const std::string& key : split_words(keys, " ")) {
                section.forbid(key, home.empty()
                                        ? "belongs at the top of the file, above all headings"
                                        : fmt::format("belongs under the heading [{}]", home));
            }
        }
    };
    check(root, "");
    for (const std::string& name : split_words(
             "depots disposal_sites vehicles stops streets items uncertainty objective", " ")) {
        for (const Section& section : root.sections(name)) check(section, name);
    }
}

void read_top_level(const Section& root, Scenario& scenario) {
    if (root.whole("version", {1, 1e9}).value_or(1) > newest_version) {
        root.fail("version", "this scenario is written for a newer Rahyab; install that");
    }
    refuse_misplaced_keys(root);
    root.allow_only(top_level_keys());
    root.require("network");
    scenario.name = root.text("name").value_or(to_utf8(scenario.file.stem()));
    scenario.map = {*root.file("network"), root.files("dem"), root.file("zones").value_or(""),
                    root.file("overrides").value_or(""), root.text("zone_field").value_or("")};
    if (!root.has("zones")) root.forbid("zone_field", "needs a layer, given as 'zones'");
    scenario.traffic = root.file("traffic");
    if (const auto side = root.choice("driving_side", {"right", "left"})) {
        scenario.map.drives_on_left = side == "left";
    }
    scenario.max_snap_metres =
        root.number("max_snap_m", {1, 10'000}).value_or(scenario.max_snap_metres);
    scenario.u_turn_penalty_metres =
        root.number("u_turn_penalty_m", {0, 100'000}).value_or(scenario.u_turn_penalty_metres);
    const std::string job = root.choice("job", {"collection", "delivery"})
                                .value_or(root.has("items") ? "delivery" : "collection");
    scenario.flow = job == "delivery" ? model::Flow::delivery : model::Flow::collection;
    scenario.students = root.section("students");
}

void refuse_beside_students(const Section& root) {
    for (const char* key : {"stops", "streets", "items", "disposal_sites", "transfer_candidates",
                            "uncertainty", "calendar", "job"}) {
        root.forbid(key, "cannot be planned together with [students]");
    }
}

void read_fuel(const Section& section, Scenario& scenario) {
    section.allow_only({"model", "temperature_c", "co2_kg_per_litre", "log"});
    const auto uses_meet = [](const VehicleSpec& spec) { return spec.fuel_model == "meet"; };
    if (std::ranges::none_of(scenario.vehicles, uses_meet)) {
        section.forbid("temperature_c", "is used only by the model \"meet\"");
    }
    if (section.has("temperature_c")) {
        scenario.temperatures_c = section.numbers("temperature_c", {-50, 60});
    }
    scenario.co2_kg_per_litre = section.number("co2_kg_per_litre", {0, 10});
    if (section.has("log")) scenario.fuel_log = Source{*section.file("log")};
}

Weights read_weights(const Section& section) {
    section.allow_only({"money", "km", "hours", "driving_hours", "litres", "co2_kg"});
    double sum = 0;
    const auto weight = [&](std::string_view key) {
        const double value = section.number(key, {0, 1e10}).value_or(0);
        sum += value;
        return value;
    };
    const Weights weights{weight("money"),         weight("km"),     weight("hours"),
                          weight("driving_hours"), weight("litres"), weight("co2_kg")};
    if (sum == 0) section.fail("", "at least one weight must be above 0");
    return weights;
}

Weights weights_named(std::string_view name) {
    if (name == "distance") return {.km = 1};
    if (name == "time" || name == "return_times") return {.hours = 1};
    if (name == "fuel") return {.litres = 1};
    if (name == "co2") return {.co2_kg = 1};
    return {.money = 1};
}

Objective read_objective(const Section& section) {
    section.allow_only({"minimize", "weights", "balance", "compactness", "use_every_vehicle",
                        "compare_least_time"});
    Objective objective;
    if (const auto weights = section.section("weights")) {
        section.forbid("minimize", "cannot stand beside 'weights'");
        objective = {"weights", read_weights(*weights)};
    } else if (const auto name = section.choice(
                   "minimize", {"cost", "distance", "time", "fuel", "co2", "return_times"})) {
        objective = {*name, weights_named(*name)};
    }
    objective.balance = section.number("balance", {0, 100}).value_or(0);
    objective.compactness = section.number("compactness", {0, 100}).value_or(0);
    objective.use_every_vehicle =
        section.flag("use_every_vehicle").value_or(objective.name == "return_times");
    objective.compare_least_time = section.flag("compare_least_time").value_or(false);
    return objective;
}

/// Hours worked are return times only when every vehicle leaves as its shift opens.
void fix_departures(const Section& root, Scenario& scenario) {
    for (const Section& vehicle : root.sections("vehicles")) {
        if (!vehicle.flag("flexible_start").value_or(false)) continue;
        vehicle.fail("flexible_start", "minimize = \"return_times\" needs a fixed start");
    }
    for (VehicleSpec& vehicle : scenario.vehicles) vehicle.type.may_leave_late = false;
}

CandidatesSpec read_candidates(const Section& section, const Scenario& scenario) {
    section.allow_only(source_keys() + Names{"unload_minutes"});
    if (scenario.flow != model::Flow::collection) {
        section.fail("", "transfer points are ranked for collections, not for deliveries");
    }
    return {read_source(section, {"id", "name"}),
            read_minutes(section, "unload_minutes").value_or(0)};
}

/// Any text in the scenario that names an existing file, so that no section can be forgotten.
void gather_inputs(const Setting& setting, Scenario& scenario) {
    for (const Setting& part : setting.parts) gather_inputs(part, scenario);
    if (setting.kind != Setting::Kind::text) return;
    const auto path = scenario.file.parent_path() / to_path(setting.text);
    std::error_code error;
    if (std::filesystem::is_regular_file(path, error)) scenario.inputs.push_back(path);
}

}  // namespace

Scenario read_scenario(const std::filesystem::path& file, const std::vector<Override>& overrides) {
    std::error_code error;
    if (std::filesystem::file_size(file, error) > largest_file_bytes && !error) {
        throw InputError(
            fmt::format("{} is too large to be a scenario; give the .toml file", to_utf8(file)));
    }
    return parse_scenario(geodata::read_text(file), file, overrides);
}

Scenario parse_scenario(std::string_view toml, const std::filesystem::path& file,
                        const std::vector<Override>& overrides) {
    Setting settings = parse_settings(toml, to_utf8(file));
    for (const Override& change : overrides) override_setting(settings, change.key, change.value);
    const Section root(settings, file);

    Scenario scenario{.file = file, .inputs = {file}};
    read_top_level(root, scenario);
    if (scenario.students) refuse_beside_students(root);
    read_fleet(root, scenario);
    read_work(root, scenario);
    if (const auto section = root.section("fuel")) read_fuel(*section, scenario);
    if (const auto section = root.section("objective")) {
        scenario.objective = read_objective(*section);
    }
    if (scenario.objective.name == "return_times") fix_departures(root, scenario);
    if (const auto section = root.section("transfer_candidates")) {
        scenario.transfer_candidates = read_candidates(*section, scenario);
    }
    gather_inputs(settings, scenario);
    return scenario;
}

void refuse_too_many_tasks(std::size_t count, std::string_view source) {
    if (count <= most_tasks) return;
    throw InputError(
        fmt::format("{}: this makes over {} visits and street passes, the most that "
                    "one plan can hold; plan it district by district",
                    source, most_tasks));
}

Prices weighted(const Prices& money, const Weights& weights) {
    return {.fixed = weights.money * money.fixed,
            .per_km = weights.money * money.per_km + weights.km,
            .per_hour = weights.money * money.per_hour + weights.hours,
            .per_driving_hour = weights.money * money.per_driving_hour + weights.driving_hours,
            .per_litre = weights.money * money.per_litre + weights.litres,
            .per_co2_kg = weights.money * money.per_co2_kg + weights.co2_kg};
}

}  // namespace rahyab::app
