// A week's work: a problem for each working day, and the days that each chore may have.
#pragma once

#include <optional>
#include <vector>

#include "routing/dispatch/week/calendar/patterns.hpp"
#include "routing/search/drivers/part.hpp"

namespace rahyab::dispatch {

/// All that could be done on one weekday, on that day's roads.
struct Weekday {
    int number = 0;             ///< From Saturday.
    model::Problem problem;     ///< Its amounts are those that gather in one day.
    std::vector<int> chore_of;  ///< By task.
};

/// A chore is a stop or a street: the tasks, on any day, that share their days of service.
struct Week {
    std::vector<Weekday> days;
    std::vector<std::vector<Pattern>> choices;  ///< By chore; one at least.
};

struct WeekPlan {
    std::vector<Pattern> patterns;   ///< By chore.
    std::vector<model::Plan> plans;  ///< By day, with the task numbers of Weekday::problem.
    /// A smaller fleet that more even days would probably fit, but only with much more driving.
    std::optional<int> smaller_fleet;
};

void scale_amounts(model::Task& task, double factor);

/// The tasks that are due on a day with the amounts that have gathered, and what `plan` holds of
/// them.
search::Part due_on(const Weekday& day, const std::vector<Pattern>& patterns,
                    const model::Plan& plan);

/// By vehicle type, the most that any of the plans sends out.
std::vector<int> fleet_needed(const Week& week, const WeekPlan& plan);

}  // namespace rahyab::dispatch
