// The one exact evaluator. Every figure that Rahyab exports comes from here.
#pragma once

#include <vector>

#include "routing/model/plan.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::model {

/// What happens at one call, and on the way to it.
struct CallResult {
    /// From 0. A transfer belongs to the trip that it ends, the drive home to the last trip.
    int trip = 0;
    Place from = anywhere;      ///< Where the approach starts.
    Drive approach;             ///< It starts when the previous call departs.
    double approach_share = 0;  ///< The load share on the approach, as passed to Roads::drive.
    Drive service;              ///< Along a street; all zero otherwise.
    double service_share = 0;
    double arrive = 0;
    double setup_seconds = 0;
    double start = 0;  ///< After the set-up and any waiting.
    double depart = 0;
    Load load;  ///< On board when leaving.
    /// Of a break: its approach and the next call's are the halves of one Roads::drive_with_halt.
    bool halts_drive = false;
};

struct Totals {
    double metres = 0;
    double serving_metres = 0;
    double seconds = 0;  ///< From leaving to being back.
    double driving_seconds = 0;
    double waiting_seconds = 0;
    double litres = 0;
    double co2_kg = 0;
    double cost = 0;     ///< Fixed and running costs.
    double penalty = 0;  ///< U-turns and Preferences.
    int u_turns = 0;
    int tasks = 0;
    double overtime_seconds = 0;

    Totals& operator+=(const Totals& other);
};

struct TripResult {
    Totals totals;  ///< Without the vehicle's fixed cost.
    Load peak_load;
};

struct RouteResult {
    std::vector<CallResult> calls;  ///< One for each of Route::calls.
    std::vector<TripResult> trips;
    Totals totals;
};

enum class ViolationKind {
    no_way,         ///< No legal drive leads to the call.
    over_capacity,  ///< By `amount` in `dimension`, on the trip that holds the call.
    late,           ///< By `amount` seconds, at a task, a site or a break.
    overtime,       ///< By `amount` seconds, against the shift or the longest day.
    break_missed,   ///< The day needs a break and has none.
    gap_too_short,  ///< By `amount` seconds.
    wrong_vehicle,  ///< The task does not allow this type.
    wrong_site,     ///< The type does not start, end or transfer there.
    wrong_mode,     ///< The call's mode is none of the task's or the site's.
    not_unloaded,   ///< A collecting vehicle ends its day without its last transfer.
    served_twice,
    too_many_trips,     ///< By `amount`.
    too_many_vehicles,  ///< This route is beyond its type's count.
    too_far,            ///< The day is longer than its type allows, by `amount` metres.
    too_many_tasks,     ///< By `amount`.
    bad_layout,         ///< The trip's items have no valid places on the floor.
    too_much_load,      ///< In the day, by `amount` in `dimension`.
    refused_load,       ///< The site does not take the `amount` of `dimension` on board.
    out_of_order,       ///< The task's turn is before that of one served earlier.
    bell_missed,        ///< Its trip is at the ride's site `amount` seconds too late or too early.
    ride_too_long,      ///< By `amount` seconds.
};

struct Violation {
    ViolationKind kind = ViolationKind::no_way;
    int route = 0;
    int call = 0;
    double amount = 0;
    int dimension = 0;
};

struct Evaluation {
    std::vector<RouteResult> routes;  ///< One for each of Plan::routes.
    Totals totals;
    std::vector<int> unserved;  ///< Tasks in no route.
    double skip_cost = 0;       ///< Of the optional ones among them.
    std::vector<Violation> violations;

    bool feasible() const { return violations.empty(); }
    /// What the search minimises once as much required work as possible is served.
    double objective() const { return totals.cost + totals.penalty + skip_cost; }
};

/// Drives every route with Roads::drive. A plan that breaks rules is still measured in full.
Evaluation evaluate(const Problem& problem, const Plan& plan, int threads = 1);

/// The rules that one route breaks by itself, as route 0.
std::vector<Violation> violations_of(const Problem& problem, const Route& route);

}  // namespace rahyab::model
