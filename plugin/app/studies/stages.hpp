// The steps of planning that search again: each has a weight, which is its share of the time.
#pragma once

#include "plugin/app/solve/figures.hpp"
#include "plugin/app/solve/searcher.hpp"

namespace rahyab::app {

/// For a search that starts from a plan made for nearly the same problem.
constexpr double follow_up_weight = 0.3;
constexpr int credibility_steps = 10;

/// The plan at each level of credibility and which to take.
struct Sweep {
    Measured chosen;
    std::vector<CredibilityLevel> levels;
};

/// Plans at 1, 0.9 ... 0, and leaves the job at the level of least expected cost.
Sweep sweep_credibility(Job& job, Searcher& searcher, const model::Plan* start);

/// For a user's plan under "auto", which demands no level: leaves the job at the highest at which
/// every trip fits, or at 0.
Measured measure_at_own_credibility(Job& job, const model::Plan& plan, int threads);

/// Replays the final plan. `levels` are a sweep's, or empty for the job's one level.
Uncertainty replay_plan(const Job& job, const Measured& measured,
                        std::vector<CredibilityLevel> levels, const SearchSettings& settings);

/// Plans again with balance and compactness, scaled to the plan that was made without them.
Measured apply_preferences(Job& job, const Measured& plain, Searcher& searcher);

/// The figures of a plan for least time, costed under the job's own objective.
PlanFigures plan_least_time(const Job& job, const model::Plan& start, const SharedNetwork& network,
                            Searcher& searcher, Warnings& warnings);

/// The candidates for a mobile transfer point, snapped to the streets of `job`.
struct CandidateSite {
    Label label;
    std::optional<model::Site> site;  ///< Nothing if it is too far from any street.
};
std::vector<CandidateSite> read_candidate_sites(Job& job, Warnings& warnings);

/// Plans once with each candidate. `best` is replaced when that finds a better plan without it.
std::vector<TransferCandidate> rank_transfer_points(const Job& job,
                                                    const std::vector<CandidateSite>& candidates,
                                                    Measured& best, Searcher& searcher);

}  // namespace rahyab::app
