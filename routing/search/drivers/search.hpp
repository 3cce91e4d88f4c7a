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
    /// When it turns true, the best plan so far is returned.
    const std::atomic<bool>* stop = nullptr;
    /// Called now and then, never from two threads at once.
    std::function<void(const Progress&)> on_progress;
};

/// The best plan found. The evaluator finds no violation in it; what does not fit is left out.
model::Plan solve(const model::Problem& problem, const Options& options);

/// A vehicle's calls in order, as a user would list them: tasks and transfers only.
struct Itinerary {
    struct Entry {
        model::CallKind kind = model::CallKind::task;
        int index = 0;
    };
    int vehicle_type = 0;
    std::vector<Entry> entries;
    /// Adds a transfer wherever the next task would not fit, for lists that name none.
    bool add_transfers = false;
    /// When the vehicle leaves at the earliest, if that is after its shift opens.
    double not_before = 0;
};

/// Makes a plan that keeps the given orders, broken rules and all, and decides the rest as well
/// as it can: modes, start, last transfer, end, break, waits and floor layouts.
model::Plan complete(const model::Problem& problem, const std::vector<Itinerary>& itineraries);

}  // namespace rahyab::search
