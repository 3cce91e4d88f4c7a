// What each chore takes of a vehicle's day, and which chores are near it along the streets.
#pragma once

#include <span>
#include <vector>

#include "routing/dispatch/week/calendar/week.hpp"
#include "routing/dispatch/week/days/villages.hpp"

namespace rahyab::dispatch {

/// Times and room are in days of the fleet's usual vehicle.
struct ChoreFacts {
    model::Point point;
    int kind = 0;  ///< Chores of a kind have the same choices.
    int village = 0;

    double hop = 0;         ///< The drive from a near chore.
    double visit_time = 0;  ///< Standing, serving and the hop.
    double visit_room = 0;  ///< Where the stops of a day are limited.
    double haul_time = 0;   ///< For what gathers in one day, as is the next.
    double haul_room = 0;   ///< Where the trips of a day are limited.

    double loads = 0;       ///< The share of a vehicle's capacity that gathers in one day.
    double to_site = 0;     ///< The drive to where it is hauled.
    double head_start = 0;  ///< By how much it is cheaper to come from the depot than from there.

    std::vector<int> near;   ///< Along the streets.
    std::vector<int> mates;  ///< The nearest in its village with as many visits, as the crow flies.
    /// One with as many visits in the same direction from the site to which both are hauled, or -1.
    int in_line = -1;
    /// Outside a town that has most of the work, the town's nearest with as many visits, or -1.
    int gate = -1;
    double crossing = 0;  ///< Its share of the drive from that town's middle to the gate.
};

struct Survey {
    std::vector<ChoreFacts> chores;
    VillageTour tour;  ///< In vehicle days.
};

Survey survey(const Week& week, int threads);

/// The type that can carry most in all.
int usual_vehicle(const model::Problem& problem);

/// Where the type unloads or loads.
std::vector<int> sites_for_loads(const model::VehicleType& type);

/// How long the type may be out.
double working_seconds(const model::VehicleType& type);

/// The period of traffic in the middle of the type's shift.
int usual_period(const model::Problem& problem, int vehicle_type);

/// For each point the `count` nearest others, or all of them; the nearest first.
std::vector<std::vector<int>> nearest_points(std::span<const model::Point> points, int count);

}  // namespace rahyab::dispatch
