// Vehicles that a week's first searches may use beyond the fleet. A search that is short of
// vehicles is slow to fit the last work in, and its hours mislead. One that has a vehicle too many
// soon saves it.
#pragma once

#include "routing/dispatch/week/calendar/week.hpp"

namespace rahyab::dispatch {

/// Of all types.
int vehicles_in(const Week& week);

bool has_optional_work(const Weekday& day);

/// Only if the busiest day's `need` may fit the fleet in the end.
void lend_vehicles(double need, Week& week);

/// A day that still has more routes than are `owned` loses its shortest.
void take_back_vehicles(int owned, Week& week, WeekPlan& plan);

}  // namespace rahyab::dispatch
