// The price of owning a vehicle, which makes the days' searches keep the week's fleet small.
#pragma once

#include "routing/dispatch/week/routes/crews.hpp"
#include "routing/dispatch/week/routes/judged.hpp"

namespace rahyab::dispatch {

/// A vehicle that one day needs is owned all week. Optional work would be dropped for that price,
/// which is no real one, so a day with any pays nothing.
double owning_price(const Week& week, const Judged& judged, std::size_t day);

/// The busiest days share the price of a vehicle that only they need.
void price_vehicles(const Week& week, const Judged& judged, std::size_t day, CrewWishes& wishes);

}  // namespace rahyab::dispatch
