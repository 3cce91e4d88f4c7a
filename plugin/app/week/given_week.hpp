// Reads a week's plan that the user brings, and finds the days that it gives each chore.
#pragma once

#include "plugin/app/build/given/given_plan.hpp"
#include "plugin/app/solve/outcome.hpp"
#include "plugin/app/week/week_job.hpp"

namespace rahyab::week {

struct GivenWeek {
    std::vector<build::GivenPlan> days;  ///< With the task numbers of WeekJob::days.
    /// By chore. Where the plan has too few visits, the nearest even days fill them up.
    std::vector<Weekdays> patterns;
    /// By day: visits that are too many, or less evenly spread than they could be.
    std::vector<std::vector<solve::BrokenRule>> broken_rules;
};

GivenWeek read_given_week(const scenario::Source& source, const WeekJob& week, Warnings& warnings);

}  // namespace rahyab::week
