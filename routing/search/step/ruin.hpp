// Takes tasks out of their tours.
#pragma once

#include <cstdint>
#include <vector>

#include "routing/base/random.hpp"
#include "routing/kernel/floor_check.hpp"
#include "routing/kernel/solution.hpp"

namespace rahyab::search {

/// Every function appends the tasks that it frees to `loose`.
class Ruin {
public:
    Ruin(const Workspace& work, Change& change, FloorCheck& floors, Random& random);

    /// Removes one string of tasks from each of a few trips near `seed`, as in Christiaens and
    /// Vanden Berghe's "Slack induction by string removals" (2020).
    void remove_strings(int seed, std::vector<int>& loose);

    /// Removes the visits from `first` up to `end` that are tasks.
    void remove_range(int tour, int first, int end, std::vector<int>& loose);

    /// Removes tasks until the tour keeps every rule.
    void shed(int tour, std::vector<int>& loose);

    /// Adapts the length of strings to the trips of the present solution.
    void measure_trips();

private:
    void strike_string(int tour, int task, std::vector<int>& loose);
    void strike(Tour& tour, int position, std::vector<int>& loose);
    /// The position of a task that breaks a rule, or 0.
    int offender(const Tour& tour);

    const Workspace& work_;
    Change& change_;
    FloorCheck& floors_;
    Random& random_;
    double longest_string_ = 1;
    double mean_removed_ = 1;
    std::vector<int> struck_tours_;
    std::vector<std::uint64_t> ruined_in_;  ///< By task, the last ruin that hit its trip.
    std::uint64_t ruin_ = 0;
};

}  // namespace rahyab::search
