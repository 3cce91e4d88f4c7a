// A week's layers and tables: those of its days, joined, and a row for each day.
#pragma once

#include "plugin/app/week/week_results.hpp"

namespace rahyab::week {

/// Adds a day's rows, with the field `day` before the others, to the layers of the same names.
void join_day(std::vector<output::Layer> own, int weekday, std::vector<output::Layer>& joined);

/// Draws joined layers by the vehicles of the whole week.
void restyle(const WeekResults& week, std::vector<output::Layer>& joined);

output::Layer days_table(const WeekResults& week);

/// For people: the days with their total, unserved work, broken rules and any comparison.
std::vector<output::Layer> shown_tables(const WeekResults& week);

std::string summary_json(const WeekResults& week);

}  // namespace rahyab::week
