// Anneals stops, seats, runs and the buses that make them, for one stage on one thread.
#pragma once

#include "routing/school/stage.hpp"
#include "routing/search/drivers/budget.hpp"

namespace rahyab::school {

struct AnnealingLimits {
    search::Budget budget;
    std::optional<double> target;
    /// Set by the thread that reaches the target, and ends the others.
    std::atomic<bool>& on_target;
    std::function<void(const search::Progress&)> on_progress;
};

/// The best plan found, which is no worse than as much of the stage's start as keeps the rules.
Roster anneal(const Stage& stage, const AnnealingLimits& limits, std::uint64_t seed);

}  // namespace rahyab::school
