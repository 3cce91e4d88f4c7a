// Reads the days that an earlier plan gives a week's work, to replan each of them.
#pragma once

#include "plugin/app/build/given/given_plan.hpp"
#include "plugin/app/week/week_job.hpp"

namespace rahyab::week {

struct EarlierWeek {
    std::vector<Weekdays> patterns;              ///< By chore, for new work too.
    std::vector<Names> vehicle_names;            ///< By day.
    std::map<std::string, std::string> colours;  ///< By vehicle, where the plan has any.
};

/// Refuses a plan without any of the work, and a `locked` vehicle that works on none of its days.
EarlierWeek read_earlier_week(const scenario::Source& source, const Names& locked,
                              const WeekJob& week, int threads);

struct EarlierWeekday {
    build::Job job;
    build::EarlierPlan plan;
};

/// A locked vehicle that had no work on that day is taken out of its fleet.
EarlierWeekday read_earlier_weekday(const scenario::Source& source, const Names& locked,
                                    const WeekJob& week, const EarlierWeek& earlier,
                                    std::size_t day, Warnings& warnings);

}  // namespace rahyab::week
