// Which vehicle drives which route of each day, so that a chore sees the same crew all week.
#pragma once

#include <vector>

#include "routing/dispatch/week/calendar/week.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {

struct Crew {
    int vehicle_type = -1;  ///< -1 for nobody.
    int number = 0;         ///< Among those of its type, from 0.

    auto operator<=>(const Crew&) const = default;
};

/// By day and route. No more crews are named than the busiest day needs.
using Roster = std::vector<std::vector<Crew>>;

/// Gives each route the crew that serves most of its chores on the other days.
Roster name_crews(const Week& week, const WeekPlan& plan);

/// By chore, the crew that serves it most often; among equals the first in the week.
std::vector<Crew> usual_crews(const Week& week, const WeekPlan& plan, const Roster& roster);

/// What a day's search is told of the crews.
struct CrewWishes {
    std::vector<int> fleet;      ///< By vehicle type, how many crews it has.
    std::vector<Crew> of_route;  ///< Of the plan that the search starts from.
    std::vector<Crew> of_task;   ///< Empty if any crew is as good as another.
    double penalty = 0;          ///< For each task that another crew serves.

    /// On top of the fixed costs: by vehicle type for a crew, and for any further vehicle.
    std::vector<double> crew_prices;
    double spare_price = 0;
};

/// Searches from `start`, with each crew that a task may wish for as a vehicle type of its own.
model::Plan search_with_crews(const model::Problem& problem, model::Plan start,
                              const CrewWishes& wishes, search::Options options);

}  // namespace rahyab::dispatch
