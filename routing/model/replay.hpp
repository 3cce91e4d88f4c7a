// Drives a plan on many random days, to see what uncertain amounts add to its cost.
#pragma once

#include <cstdint>
#include <vector>

#include "routing/model/evaluator.hpp"
#include "routing/model/fuzzy.hpp"

namespace rahyab::model {

/// One task's amounts, in the order of Problem::dimensions.
using FuzzyLoad = std::vector<Fuzzy>;

struct ReplayOptions {
    int days = 1000;
    /// A task's amounts on a day depend on the seed alone, so all plans meet the same days.
    std::uint64_t seed = 1;
    int threads = 1;
};

struct Replay {
    double added_cost = 0;                                  ///< The mean over the days.
    double overflow_chance = 0;                             ///< That some trip overflows.
    double overtime_chance = 0;                             ///< That some vehicle is back late.
    std::vector<std::vector<double>> trip_overflow_chance;  ///< By route, then by trip.
    std::vector<double> route_overtime_chance;
};

/// A vehicle that fills up (or runs out) at a task drives to its cheapest transfer site, comes back
/// to the same spot and goes on with its plan. `demands` has one entry for each task.
Replay replay(const Problem& problem, const Plan& plan, const Evaluation& evaluation,
              const std::vector<FuzzyLoad>& demands, const ReplayOptions& options);

}  // namespace rahyab::model
