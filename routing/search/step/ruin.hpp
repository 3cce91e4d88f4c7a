// Takes tasks out of their trips.
#pragma once

#include <span>
#include <vector>

#include "routing/search/step/context.hpp"

namespace rahyab::search {

/// The tasks of a trip from `first` up to `end`.
struct TaskString {
    int trip;
    int first;
    int end;
};

/// Every function appends the tasks that it frees to StepContext::loose.
class Ruin {
public:
    explicit Ruin(StepContext& context) : step_(context), solution_(context.solution) {}

    /// Mostly whichever has the longer legs: the task, or a neighbour drawn at random.
    int worse_placed_near(int task);

    /// One string of tasks from each of a few trips near `seed`, as in Christiaens and Vanden
    /// Berghe's "Slack induction by string removals" (2020). They come trip by trip, each from its
    /// back, and hold until the next call.
    std::span<const TaskString> choose_strings(int seed);
    void remove(std::span<const TaskString> strings);

    /// Removes the tasks from `first` up to `end`, and the trip if that empties it.
    void remove(int trip, int first, int end);
    void remove_day(int day);

    /// Removes tasks until the day keeps every rule, and settles it.
    void shed(int day);

    /// Adapts the length of strings to the trips of the present solution.
    void measure_trips();

private:
    void choose_string(kernel::Where at);
    /// A task of a settled day that breaks a rule; its trip is negative if there is none.
    kernel::Where offender(int day);

    StepContext& step_;
    kernel::Solution& solution_;
    double longest_string_ = 1;
    double mean_removed_ = 1;
    std::vector<TaskString> strings_;
};

}  // namespace rahyab::search
