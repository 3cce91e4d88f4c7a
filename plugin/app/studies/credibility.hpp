// Chooses how much room to leave for uncertain amounts.
#pragma once

#include "plugin/app/solve/measure.hpp"
#include "plugin/app/solve/searcher.hpp"

namespace rahyab::studies {

constexpr int credibility_steps = 10;

struct CredibilityLevel {
    double credibility = 0;
    double planned_cost = 0;
    double added_cost = 0;  ///< The mean cost of extra drives to unload, over the replays.
    double total_cost = 0;
    double overflow_chance = 0;  ///< That some trip overflows.
    double overtime_chance = 0;  ///< That some vehicle is back late.
    int vehicles = 0;
    int trips = 0;
    int unserved = 0;
    bool chosen = false;
};

/// How the plan fares when amounts are uncertain.
struct Uncertainty {
    int replays = 0;
    std::vector<CredibilityLevel> levels;  ///< Eleven after a sweep, otherwise the one asked for.
    std::vector<std::vector<double>> trip_overflow_chance;  ///< By route, then by trip.
    std::vector<double> overtime_chance;                    ///< By route.
};

/// The plan at each level of credibility and which to take.
struct Sweep {
    solve::Measured chosen;
    std::vector<CredibilityLevel> levels;
};

/// Plans at 1, 0.9 ... 0, and leaves the job at the level of least expected cost.
Sweep sweep_credibility(build::Job& job, solve::Searcher& searcher, const model::Plan* start);

/// For a user's plan under "auto", which demands no level: leaves the job at the highest at which
/// every trip fits, or at 0.
solve::Measured measure_at_own_credibility(build::Job& job, const model::Plan& plan, int threads);

/// Replays the final plan. `levels` are a sweep's, or empty for the job's one level.
Uncertainty replay_plan(const build::Job& job, const solve::Measured& measured,
                        std::vector<CredibilityLevel> levels,
                        const solve::SearchSettings& settings);

}  // namespace rahyab::studies
