// What is worked out once about the schools and their candidate stops.
#pragma once

#include <vector>

#include "routing/school/days/routes.hpp"

namespace rahyab::school {

struct StopChoices {
    explicit StopChoices(const BusRoutes& routes);

    /// For each student, nearest first: the stops in reach that a bus for them can serve in time.
    std::vector<std::vector<int>> of_student;
    std::vector<std::vector<int>> neighbours;  ///< For each stop, the nearest usable ones.
    std::vector<int> usable;                   ///< By school, how many stops are.
    /// Of a run of its own for each stop: more than any sensible plan's routes cost.
    double price_of_single_runs = 0;

    /// The school of each run that a bus's day has room for, outwards. One whose students may wait
    /// has two: at the bell, and away from it.
    std::vector<int> turns;
    /// Schools that ring at about one time and so compete for the buses, the outermost first.
    std::vector<std::vector<int>> tiers;
};

double squared_distance(const model::Task& stop, const model::Task& other);

}  // namespace rahyab::school
