// What a scenario file says, checked and in the model's units. No table or map has been read yet.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "geodata/base/dates.hpp"
#include "geodata/tables/table.hpp"
#include "plugin/app/import/open.hpp"
#include "plugin/app/scenario/work.hpp"
#include "routing/travel/street_vehicle.hpp"

namespace rahyab::scenario {

/// The limits of size, as the manual states them.
constexpr std::size_t most_tasks = 100'000;
constexpr std::size_t most_vehicle_kinds = 32;
constexpr std::size_t most_kinds_with_rows = 256;
constexpr std::size_t most_sites = 64;
constexpr std::size_t most_dimensions = 8;
constexpr int most_visits = 24;
constexpr std::size_t most_students = 20'000;
constexpr std::size_t most_bus_stops = 3'000;  ///< For one school.
constexpr std::size_t most_schools = 60;

/// A table or layer that the scenario names.
struct Source {
    std::filesystem::path file;
    tables::ReadOptions options = {};
};

struct SiteSpec {
    model::Site site;  ///< Without its point, places and hours.
    std::string name;
    LonLat at;
    std::string place;  ///< Where the scenario sets it, for messages.
    Openings openings;
};

/// What a vehicle's work is worth, in money or in the objective's terms.
struct CostRates {
    double fixed = 0;
    double per_km = 0;
    double per_hour = 0;
    double per_driving_hour = 0;
    double per_litre = 0;
    double per_co2_kg = 0;
    double overtime_surcharge = 0;  ///< For an hour.
};

struct VehicleSpec {
    /// Without its costs. A dimension that does not limit it has the capacity `never`. Under
    /// [students] with no depots, its sites are -1.
    model::VehicleType type;
    CostRates rates{.per_km = 1};  ///< In money.
    travel::StreetVehicle street;  ///< Without its prices and what [fuel] sets for all.
    std::string fuel_model;
    /// Of the first vehicles of the kind, in the order of their numbers.
    std::vector<std::string> plates;
    std::vector<std::string> drivers;
    std::vector<std::string> names;  ///< Where rows of [fleet] give them.
    std::vector<int> singled_out;    ///< The numbers, ascending, of those that have left the kind.
    int single_of = -1;              ///< The kind that this one vehicle has left.
};

struct Weights {
    double money = 0;
    double km = 0;
    double hours = 0;
    double driving_hours = 0;
    double litres = 0;
    double co2_kg = 0;

    bool operator==(const Weights&) const = default;
};

struct Objective {
    std::string name = "cost";
    Weights weights{.money = 1};
    double balance = 0;
    double compactness = 0;
    bool use_every_vehicle = false;
    bool compare_least_time = false;
    /// When not everything fits: the greatest amount, or else the most stops. By default the first
    /// for a collection.
    std::optional<bool> serves_most_amount;

    bool has_preferences() const { return balance > 0 || compactness > 0; }
};

/// One for each dimension; nothing where the scenario gives none.
using GivenAmounts = std::vector<std::optional<model::Fuzzy>>;

struct StopsSpec {
    Source source;
    GivenAmounts demand;
    WorkRules rules;
    std::vector<std::string> carry;  ///< Headings of columns for the `visits` layer.
    bool carries_unused = false;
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
    double speed_kmh = 6;
    WorkRules rules;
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
    bool rotate = false;  ///< For empty cells.
    bool unload_in_order = false;
};

struct CandidatesSpec {
    Source source;
    double unload_seconds = 0;
};

struct TerritoriesSpec {
    Source source;
    double penalty = model::never;  ///< For empty cells; `never` for a firm tie.
};

/// A place where a school bus might stop.
struct BusStop {
    Label label;
    double opening_cost = 0;
    double standing_seconds = 30;
    bool needs_kerb = true;
    std::vector<int> vehicle_types;  ///< Empty for all.
};

struct SchoolSpec {
    SiteSpec site{{.id = "school", .service_seconds = 60}};
    double bell = 0;
    double longest_ride_seconds = model::never;
    /// At school, before the morning's bell or after the afternoon's.
    std::optional<double> longest_wait_seconds;
    std::optional<double> walk_to_school_metres;
};

enum class MainRoadCrossing { if_needed, never, freely };

struct StudentsSpec {
    Source homes;
    std::vector<SchoolSpec> schools;
    bool lists_schools = false;  ///< As [[schools]], so that the homes name theirs.
    bool is_morning = true;
    double longest_walk_metres = 750;
    MainRoadCrossing crossing = MainRoadCrossing::if_needed;
    double boarding_seconds = 0;
    bool uses_contraflow_lanes = false;
    std::optional<std::filesystem::path> morning_plan;  ///< Whose stops are kept.

    std::optional<Source> candidates;
    BusStop usual_stop;  ///< What empty cells and proposed stops get.
    std::optional<double> stop_spacing_metres;

    double fare = 0;
    double cost_per_metre_walked = 0;
    std::optional<double> cost_per_second_ridden;
    double left_out_cost = model::never;
    std::string place;
};

/// The files that make up the streets. Scenarios with equal ones can share a loaded network.
struct MapSpec {
    std::filesystem::path network;
    importer::NetworkOptions options;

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
    std::vector<VehicleSpec> idle_kinds;  ///< With a count of 0; they take no part in planning.
    /// The dimensions that are kinds of waste, and so can be collected apart.
    std::vector<int> streams;
    WorkingDay day;
    Objective objective;
    std::vector<double> temperatures_c{20};  ///< Evenly spaced over the working day.
    std::optional<double> co2_kg_per_litre;
    std::optional<Source> fuel_log;

    std::optional<Calendar> calendar;
    std::optional<Date> date;  ///< Of the day that is planned.
    std::optional<int> days_per_year;
    UncertaintySpec uncertainty;
    std::vector<StopsSpec> stops;
    std::vector<StreetsSpec> streets;
    std::optional<ItemsSpec> items;
    std::optional<TerritoriesSpec> territories;
    std::optional<CandidatesSpec> transfer_candidates;
    std::optional<StudentsSpec> students;

    /// Every file that the scenario names, so that no result replaces one.
    std::vector<std::filesystem::path> inputs;
};

bool plans_a_week(const Scenario& scenario);

/// Throws InputError, naming `source`, if `count` is over `most_tasks`.
void refuse_too_many_tasks(std::size_t count, std::string_view source);

/// A vehicle's rates in the terms of an objective.
CostRates weighted(const CostRates& money, const Weights& weights);

}  // namespace rahyab::scenario
