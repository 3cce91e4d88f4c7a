// A vehicle's day in an earlier plan, and what becomes of it under today's rules.
#pragma once

#include <optional>
#include <vector>

#include "routing/kernel/gate/complete.hpp"
#include "routing/model/evaluator.hpp"

namespace rahyab::dispatch {

constexpr int missing_vehicle = -1;

struct EarlierBreak {
    int entries_before = 0;
    bool is_on_the_way = false;
};

struct EarlierDay {
    /// What is left of it today. For replanning, its type has this one vehicle, or is
    /// `missing_vehicle`, and no task is listed twice.
    kernel::Itinerary itinerary;
    std::vector<int> unplaced = {};  ///< Tasks that the vehicle was given without a place.
    std::optional<EarlierBreak> driver_break = {};
    /// From each call to the next, leaving out the break; empty if the plan does not say. They tell
    /// from which side each call was made.
    std::vector<double> leg_metres = {};
    bool has_lost_work = false;
    bool is_locked = false;

    int type() const { return itinerary.vehicle_type; }
    std::vector<int> ordered_tasks() const;
    std::vector<int> all_tasks() const;
};

struct RedrivenDay {
    model::Route route;  ///< Without the unplaced tasks. It has no calls if that leaves nothing.
    model::RouteResult result;
    std::vector<model::Violation> violations;

    bool is_legal() const { return !route.calls.empty() && violations.empty(); }
};

enum class Departures { may_move, fixed };

/// One for each day. A day keeps its sides, its break and its time of leaving unless they break a
/// rule.
std::vector<RedrivenDay> redrive(const model::Problem& problem, const std::vector<EarlierDay>& days,
                                 int threads, Departures departures = Departures::may_move);

/// The routes of those that have one.
model::Plan plan_of(const std::vector<RedrivenDay>& days);

/// In the order of service.
std::vector<int> tasks_on(const model::Route& route);

}  // namespace rahyab::dispatch
