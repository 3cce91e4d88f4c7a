// Each stop's and street's days, as a table that residents could be given and as a map.
#pragma once

#include "plugin/app/week/week_results.hpp"

namespace rahyab::week {

/// For people: "Saturday, Tuesday".
std::string days_text(Weekdays days);

/// `service_days`, with a point for each stop and street, and `service_streets` with the lines of
/// the streets if there are any. They hold the days on which a vehicle really comes.
std::vector<output::Layer> service_layers(const WeekResults& week);

}  // namespace rahyab::week
