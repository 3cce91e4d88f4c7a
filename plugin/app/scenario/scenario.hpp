// What a scenario file says, checked and in the model's units. No table or map has been read yet.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "geodata/tables/table.hpp"
#include "plugin/app/scenario/calendar.hpp"
#include "plugin/app/scenario/section.hpp"
#include "routing/model/fuzzy.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::app {

/// The limits of size, as docs/scenario.md states them.
constexpr std::size_t most_tasks = 100'000;
constexpr std::size_t most_vehicle_kinds = 32;
constexpr std::size_t most_sites = 64;
constexpr std::size_t most_dimensions = 8;
constexpr int most_visits = 24;

/// A table or layer that the scenario names.
struct Source {
    std::filesystem::path file;
    geodata::ReadOptions options = {};
};

struct SiteSpec {
    model::Site site;  ///< Without its point and places.
    std::string name;
    LonLat at;
    std::string place;  ///< Where the scenario sets it, for messages.
};

/// What a vehicle's work is worth, in money or in the objective's terms.
struct Prices {
    double fixed = 0;
    double per_km = 0;
    double per_hour = 0;
    double per_driving_hour = 0;
    double per_litre = 0;
    double per_co2_kg = 0;
};

struct VehicleSpec {
    /// Without its costs. A dimension that does not limit it has the capacity `never`. Under
    /// [students] with no depots, its sites are -1.
    model::VehicleType type;
    Prices prices;  ///< In money.
    std::string profile;
    std::optional<double> weight_t, height_m, width_m, length_m;
    std::optional<double> max_speed_kmh, speed_kmh;
    std::string fuel_model;
    std::optional<double> payload_kg, empty_kg, frontal_area_m2, engine_litres;
};

struct Weights {
    double money = 0;
    double km = 0;
    double hours = 0;
    double driving_hours = 0;
    double litres = 0;
    double co2_kg = 0;
};

struct Objective {
    std::string name = "cost";
    Weights weights{.money = 1};
    double balance = 0;
    double compactness = 0;
    bool use_every_vehicle = false;
    bool compare_least_time = false;
};

/// One for each dimension; nothing where the scenario gives none.
using GivenAmounts = std::vector<std::optional<model::Fuzzy>>;

/// The rules that stops and streets share.
struct ServiceRules {
    model::Window window;
    std::vector<int> vehicle_types;
    int priority = 0;
    Weekdays days = every_day;
};

enum class StopSide { either, kerb, left, right };

/// The rules of one stop, or those that [stops] gives to every empty cell.
struct StopRules {
    ServiceRules service;
    double service_seconds = 0;
    int visits = 1;
    std::optional<double> gap_seconds;
    StopSide side = StopSide::either;
    double skip_cost = model::never;
    bool split = true;
};

struct StopsSpec {
    Source source;
    GivenAmounts demand;
    StopRules rules;
};

struct StreetsSpec {
    std::optional<Source> area;
    std::vector<std::string> classes;  ///< Empty for the usual ones.
    std::vector<std::int64_t> ways;
    double least_metres = 0;  ///< Shorter blocks are not picked.
    std::optional<Source> lines;
    double match_metres = 15;
    GivenAmounts per_km;
    std::optional<Source> households;
    GivenAmounts per_household;
    bool each_side = false;
    double speed_kmh = 6;
    ServiceRules rules;
    double skip_cost_per_km = model::never;
    std::string place;
};

struct UncertaintySpec {
    std::optional<double> credibility = 0.5;  ///< Nothing for "auto".
    model::Fuzzy spread{1, 1, 1};
    int replays = 1000;
    bool is_stated = false;
};

struct ItemsSpec {
    Source source;
    bool rotate = false;
    bool unload_in_order = false;
};

struct CandidatesSpec {
    Source source;
    double unload_seconds = 0;
};

/// The files that make up the streets. Scenarios with equal ones can share a loaded network.
struct MapSpec {
    std::filesystem::path network;
    std::vector<std::filesystem::path> dem;
    std::filesystem::path zones;  ///< Empty for none, as is the next.
    std::filesystem::path overrides;
    std::string zone_field;
    std::optional<bool> drives_on_left;

    bool operator==(const MapSpec&) const = default;
};

struct Scenario {
    std::filesystem::path file;
    std::string name;
    MapSpec map;
    std::optional<std::filesystem::path> traffic;
    double max_snap_metres = 250;
    double u_turn_penalty_metres = 300;

    model::Flow flow = model::Flow::collection;
    std::vector<std::string> dimensions;
    int weight_dimension = 0;
    std::vector<SiteSpec> sites;  ///< The depots, then the disposal sites.
    std::vector<VehicleSpec> vehicles;
    WorkingDay day;
    Objective objective;
    std::vector<double> temperatures_c{20};  ///< Evenly spaced over the working day.
    std::optional<double> co2_kg_per_litre;
    std::optional<Source> fuel_log;

    std::optional<Calendar> calendar;
    UncertaintySpec uncertainty;
    std::vector<StopsSpec> stops;
    std::vector<StreetsSpec> streets;
    std::optional<ItemsSpec> items;
    std::optional<CandidatesSpec> transfer_candidates;
    std::optional<Section> students;  ///< Left for plugin/app/school to read.

    /// Every file that the scenario names, so that no result replaces one.
    std::vector<std::filesystem::path> inputs;
};

/// A dotted key and the value that replaces the file's.
struct Override {
    std::string key;
    std::string value;
};

Scenario read_scenario(const std::filesystem::path& file,
                       const std::vector<Override>& overrides = {});

/// As read_scenario, from the text that `file` would hold.
Scenario parse_scenario(std::string_view toml, const std::filesystem::path& file,
                        const std::vector<Override>& overrides = {});

/// Throws InputError, naming `source`, if `count` is over `most_tasks`.
void refuse_too_many_tasks(std::size_t count, std::string_view source);

/// A vehicle's prices in the terms of an objective.
Prices weighted(const Prices& money, const Weights& weights);

}  // namespace rahyab::app
