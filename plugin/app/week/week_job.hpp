// A week's scenario on the streets: a job for each working day, under that weekday's rules.
#pragma once

#include <atomic>
#include <map>

#include "plugin/app/build/job.hpp"
#include "routing/dispatch/week/calendar/week.hpp"

namespace rahyab::week {

using ChoreKey = std::pair<scenario::WorkKind, std::string>;

inline ChoreKey key_of(const scenario::Work& work) {
    return {work.kind, work.label.id};
}

struct WeekJob {
    /// Each holds all work that may get its day, with the most that can have gathered.
    std::vector<build::Job> days;
    dispatch::Week week;
    std::map<ChoreKey, int> chore_numbers;
    std::vector<scenario::Work> chores;  ///< The first piece of each.
};

WeekJob build_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                   const std::atomic<bool>* stop, Warnings& warnings);

/// The job of one day under these patterns. `due` comes from dispatch::due_on.
build::Job job_of_day(const WeekJob& week, std::size_t day, const std::vector<Weekdays>& patterns,
                      const search::Part& due);

}  // namespace rahyab::week
