// Takes tasks out of their trips.
#pragma once

#include <vector>

#include "routing/search/step/context.hpp"

namespace rahyab::search {

/// Every function appends the tasks that it frees to StepContext::loose.
class Ruin {
public:
    explicit Ruin(StepContext& context) : step_(context), solution_(context.solution) {}

    /// Mostly whichever has the longer legs: the task, or a neighbour drawn at random.
    int worse_placed_near(int task);

    /// Removes one string of tasks from each of a few trips near `seed`, as in Christiaens and
    /// Vanden Berghe's "Slack induction by string removals" (2020).
    void remove_strings(int seed);

    /// Removes the tasks from `first` up to `end`, and the trip if that empties it.
    void remove(int trip, int first, int end);
    void remove_day(int day);

    /// Removes tasks until the day keeps every rule, and settles it.
    void shed(int day);

    /// Adapts the length of strings to the trips of the present solution.
    void measure_trips();

private:
    void remove_string(kernel::Where at);
    /// A task of a settled day that breaks a rule; its trip is negative if there is none.
    kernel::Where offender(int day);

    StepContext& step_;
    kernel::Solution& solution_;
    double longest_string_ = 1;
    double mean_removed_ = 1;
    std::vector<kernel::Where> holes_;
};

}  // namespace rahyab::search
