// Times a school bus's day with the evaluator: on the real roads, with its students on board.
#pragma once

#include "routing/school/days/routes.hpp"

namespace rahyab::school {

/// Each run is as near to its bell as the others allow. The day has a stop, and may break rules.
model::Route timed_route(const BusRoutes& routes, const BusDay& day, Riders riders);

/// Whether the evaluator finds no fault in that route.
bool keeps_rules(const BusRoutes& routes, const BusDay& day, Riders riders);

/// The routes of the days that have a stop.
model::Plan timed_plan(const BusRoutes& routes, std::span<const BusDay> days, Riders riders,
                       int threads);

}  // namespace rahyab::school
