// Seats the students on finished runs, from scratch.
#pragma once

#include "routing/school/days/day.hpp"

namespace rahyab::school {

/// The best stop for each student, or model::no_stop. Where walking is free, the shortest walks are
/// still the best. `rides`, if given, holds each stop's seconds on board, which are then priced.
std::vector<int> assign_students(const model::SchoolProblem& problem, std::span<const BusDay> days,
                                 std::span<const double> rides = {});

/// Gives the seats that are still free to `waiting`, whose entries in `stops` are model::no_stop.
void fill_free_seats(const model::SchoolProblem& problem, std::span<const BusDay> days,
                     std::vector<int> waiting, std::vector<int>& stops);

}  // namespace rahyab::school
