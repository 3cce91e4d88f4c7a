// Ranks places for a mobile transfer point by what a plan that may unload there saves.
#pragma once

#include "plugin/app/solve/measure.hpp"
#include "plugin/app/solve/searcher.hpp"

namespace rahyab::studies {

struct TransferCandidate {
    scenario::Label label;
    std::string problem;  ///< Why it could not be tried; the figures are then zero.
    double saved_cost = 0;
    double saved_metres = 0;
    double saved_seconds = 0;
    int unloadings = 0;    ///< Trips that would end there.
    int extra_served = 0;  ///< Tasks that only fit with it.
};

/// The candidates for a mobile transfer point, snapped to the streets of `job`.
struct CandidateSite {
    scenario::Label label;
    std::optional<model::Site> site;  ///< Nothing if it is too far from any street.
};
std::vector<CandidateSite> read_candidate_sites(build::Job& job, Warnings& warnings);

/// Plans once with each candidate. `best` is replaced when that finds a better plan without it.
std::vector<TransferCandidate> rank_transfer_points(const build::Job& job,
                                                    const std::vector<CandidateSite>& candidates,
                                                    solve::Measured& best,
                                                    solve::Searcher& searcher);

}  // namespace rahyab::studies
