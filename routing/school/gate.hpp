// The one way out for a school plan, whichever method made it.
#pragma once

#include "routing/school/days/routes.hpp"

namespace rahyab::school {

/// Times the days with each student at their entry of `stops`. A day that breaks a rule loses its
/// far stops, whose students get any free seats in reach. The routes then pass the kernel's gate,
/// and the walks and seats are verified.
model::SchoolPlan pass_gate(const BusRoutes& routes, std::vector<BusDay> days,
                            std::vector<int> stops, int threads);

/// Seats the students, drops stops that nobody uses, puts each run in the order with the shortest
/// rides among those of its cost, and passes the gate.
model::SchoolPlan finish_plan(const BusRoutes& routes, std::vector<BusDay> days, int threads);

}  // namespace rahyab::school
