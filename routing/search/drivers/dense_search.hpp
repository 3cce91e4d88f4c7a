// The search on a problem small enough for full tables of travel costs.
#pragma once

#include <optional>

#include "routing/search/step/annealer.hpp"

namespace rahyab::search {

struct Outcome {
    model::Plan plan;
    Score score;
    double setup_seconds = 0;  ///< Spent before the first step.
};

/// Plans a whole problem in one or more cooling cycles.
Outcome search_whole(const model::Problem& problem, const Options& options, const Budget& budget);

/// Takes one part of a large problem through a stretch of the cooling, and returns where the walk
/// ended, or its best plan if the stretch ends cold.
Outcome search_part(const model::Problem& problem, const Options& options, const Budget& budget,
                    double from, double to);

}  // namespace rahyab::search
