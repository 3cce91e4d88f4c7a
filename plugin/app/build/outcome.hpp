// Everything that planning hands over to be written: the plan, its figures, and the user's words.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/model/plan.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::travel {
class StreetRoads;
}

namespace rahyab::app {

enum class WorkKind { stop, street };

/// A task or a site as the user knows it.
struct Label {
    /// The user's own id. The visits of a repeated or split stop share it, and so do the two
    /// passes along a street; `visit` tells them apart.
    std::string id;
    std::string name;
    LonLat position;  ///< Where the user put it, not where it snapped; the middle of a street.
    WorkKind kind = WorkKind::stop;  ///< Not used for a site.
    int visit = 1;                   ///< From 1 to `visits`.
    int visits = 1;
    double snap_metres = 0;
    std::int64_t way_id = 0;  ///< The OSM way that it is served from.
    /// The likeliest amounts, where Task::demand holds those planned at some credibility.
    model::Load likely_demand;
    std::vector<std::string> item_names;  ///< One for each of Task::items.
};

/// Work left out, whether by the search or before it (too far from any street).
struct UnservedWork {
    Label label;
    std::string code;          ///< For programs, such as "too_far" or "fleet_full".
    std::string reason;        ///< In plain words, with figures.
    bool is_optional = false;  ///< It has a skip cost, so --strict does not count it.
    std::vector<LonLat> line;  ///< A street's shape; empty for a stop.
};

/// The headline figures of a plan, for setting plans side by side.
struct PlanFigures {
    int vehicles = 0;
    int trips = 0;
    int served = 0;
    int unserved = 0;
    int violations = 0;
    model::Totals totals;  ///< `cost` is in the objective's terms.
    double money = 0;      ///< At the vehicles' own prices, whatever the objective.
    double longest_day_seconds = 0;
    double shortest_day_seconds = 0;
    double mean_radius_metres = 0;  ///< How far a vehicle's tasks lie from their middle (RMS).
};

/// Another plan for the same work, measured by the same evaluator under the same scenario.
struct Comparison {
    /// "given" (the user's plan), "optimised" (ours, beside an evaluated plan), "least_time", or
    /// "no_preferences" (without balance and compactness, which shows their price).
    std::string key;
    std::string title;  ///< A column heading, such as "Least time".
    PlanFigures figures;
};

struct CredibilityLevel {
    double credibility = 0;
    double planned_cost = 0;
    double added_cost = 0;  ///< The mean cost of extra drives to unload, over the replays.
    double total_cost = 0;
    double overflow_chance = 0;  ///< That some trip overflows.
    double overtime_chance = 0;  ///< That some vehicle is back late.
    int vehicles = 0;
    int trips = 0;
    int unserved = 0;
    bool chosen = false;
};

/// How the plan fares when amounts are uncertain.
struct Uncertainty {
    int replays = 0;
    std::vector<CredibilityLevel> levels;  ///< Eleven after a sweep, otherwise the one asked for.
    std::vector<std::vector<double>> trip_overflow_chance;  ///< By route, then by trip.
    std::vector<double> overtime_chance;                    ///< By route.
};

struct TransferCandidate {
    Label label;
    std::string problem;  ///< Why it could not be tried; the figures are then zero.
    double saved_cost = 0;
    double saved_metres = 0;
    double saved_seconds = 0;
    int unloadings = 0;    ///< Trips that would end there.
    int extra_served = 0;  ///< Tasks that only fit with it.
};

/// logged litres = slope x model litres + intercept, for one vehicle's day.
struct FuelCalibration {
    double slope = 1;
    double intercept = 0;
    double r_squared = 0;
    int routes = 0;  ///< In the log.
};

struct BrokenRule {
    std::string vehicle;
    std::string id;    ///< Of the task or the site at which it shows.
    std::string code;  ///< The name of its model::ViolationKind.
    std::string text;  ///< In plain words, with figures.
};

/// What only some scenarios ask for.
struct Findings {
    std::optional<Uncertainty> uncertainty;
    std::vector<Comparison> comparisons;
    std::vector<TransferCandidate> transfer_candidates;  ///< Best first.
    /// Already applied to every litre and kilogram of CO2 in the evaluation.
    std::optional<FuelCalibration> fuel_calibration;
    std::vector<BrokenRule> broken_rules;  ///< Only a user's own plan has any.
    /// Driven to disposal sites and on from them; set when the scenario has such sites.
    std::optional<double> haul_metres;
};

/// How the plan came about.
struct RunFacts {
    std::string method = "default";  ///< "given" for an evaluated plan.
    std::uint64_t seed = 1;
    double seconds = 0;
    bool interrupted = false;
};

struct Outcome {
    std::string title;
    std::string objective =
        "cost";  ///< What Totals::cost counts: [objective] minimize, or "weights".
    model::Problem problem;
    std::shared_ptr<const travel::StreetRoads> roads;  ///< The same object as `problem.roads`.
    model::Plan plan;
    model::Evaluation evaluation;
    PlanFigures figures;

    std::vector<Label> tasks;                ///< One for each of Problem::tasks.
    std::vector<Label> sites;                ///< One for each of Problem::sites.
    std::vector<std::string> vehicle_names;  ///< One for each of Plan::routes.
    std::vector<UnservedWork> unserved;      ///< All of it; more than Evaluation::unserved.
    Findings findings;
    std::vector<std::string> warnings;  ///< Already shown on the terminal; for the report.
    RunFacts run;
};

}  // namespace rahyab::app
