// The default optimiser: ruin and recreate under annealing.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

#include "routing/model/plan.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::search {

struct Progress {
    double share = 0;      ///< Of the time or the iterations, 0 to 1.
    double objective = 0;  ///< Of the best plan so far, without required work left out.
    int unserved = 0;
    /// In a last report: the clock ended the search before it could do much for the first plan.
    bool is_cut_short = false;
};

struct Options {
    /// The search ends at whichever limit comes first; give at least one. With `iterations`
    /// alone, the same seed and threads give the same plan every time.
    std::optional<double> seconds;
    std::optional<std::int64_t> iterations;
    /// Ends the search as soon as a complete plan's objective is this or less.
    std::optional<double> target;
    std::uint64_t seed = 1;
    int threads = 1;  ///< 0 for every core.

    /// The search starts from as much of this plan as keeps the rules.
    const model::Plan* start = nullptr;
    /// The start is a good plan, which the search only refines.
    bool is_warm = false;
    /// The share of the time that is left to the caller if, early on, not all of the work fits.
    double spare_if_short = 0;
    /// When it turns true, the best plan so far is returned.
    const std::atomic<bool>* stop = nullptr;
    /// Called now and then, never from two threads at once.
    std::function<void(const Progress&)> on_progress;
};

/// The best plan found. The evaluator finds no violation in it; what does not fit is left out.
model::Plan solve(const model::Problem& problem, const Options& options);

}  // namespace rahyab::search
