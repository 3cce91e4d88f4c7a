// Everything that planning a week hands over to be written.
#pragma once

#include "plugin/app/results/results.hpp"

namespace rahyab::week {

struct WeekResults {
    std::vector<results::Results> days;  ///< One for each working day, also for an empty one.
    /// The sums, the warnings and any comparison, without routes. Its vehicles are the fleet: all
    /// that work on some day.
    results::Results whole;
    Names colours;  ///< In the order of fleet_names().
};

/// By vehicle.
using Colours = std::map<std::string, std::string>;

/// Without the warnings and the run's facts. Vehicles keep the colours that are `given`.
WeekResults sum_up(const scenario::Scenario& scenario, std::vector<results::Results> days,
                   const Colours& given);

/// The week's vehicles become the sum of its days'.
void add_day(const solve::PlanFigures& day, solve::PlanFigures& week);

/// Every vehicle that works on some day, in the order that gives each its colour.
Names fleet_names(const std::vector<results::Results>& days);

int weekday_of(const results::Results& day);

/// Whether anything is due on it, served or not, or has been taken off it.
bool has_work(const results::Results& day);

}  // namespace rahyab::week
