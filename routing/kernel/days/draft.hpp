// A solution written down: small, cheap to copy, and with nothing cached.
#pragma once

#include <vector>

#include "routing/kernel/days/day.hpp"
#include "routing/kernel/days/trip.hpp"

namespace rahyab::kernel {

struct Score {
    model::Rank rank;  ///< Its objective holds the skip costs of optional tasks.
    int missing = 0;   ///< Required tasks that are absent.
    int vehicles = 0;
    double fixed_costs = 0;  ///< A part of the objective.
    double skip_costs = 0;   ///< Another.
    double steering = 0;
    double overload = 0;
    Seconds lateness;
    int overloaded_days = 0;
    int late_days = 0;
    int undrivable_days = 0;

    /// Adds the score of other tasks and vehicles of the same problem.
    Score& operator+=(const Score& other);

    bool is_feasible() const { return overloaded_days + late_days + undrivable_days == 0; }

    /// What an optimiser minimises among solutions that serve as much.
    double value(const Prices& prices) const {
        return rank.objective + steering + prices.skipping * skip_costs +
               prices.overload * overload + prices.lateness * lateness.value;
    }
};

struct DayDraft : DaySettings {
    std::vector<int> nodes;  ///< From the start to the end; none for a free slot.
};

struct Draft {
    Draft() = default;
    /// Every task is absent and every vehicle idle.
    explicit Draft(const Workspace& work);

    std::vector<DayDraft> days;
    std::vector<int> tasks;     ///< Those that it is to serve; the others are planned elsewhere.
    std::vector<int> vehicles;  ///< By type, working or idle.
    Windows windows;
    Score score;  ///< As Solution::save() left it.
};

}  // namespace rahyab::kernel
