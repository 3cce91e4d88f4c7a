// The search on a problem small enough for full tables of travel costs.
#pragma once

#include <cstdint>

#include "routing/model/ranking.hpp"
#include "routing/search/drivers/budget.hpp"

namespace rahyab::search {

struct Result {
    model::Plan plan;
    double objective = 0;  ///< By the search's own tables.
    int missing = 0;       ///< Required tasks that are left out.
    std::int64_t steps = 0;
    double setup_seconds = 0;  ///< Spent before the first step.
};

/// Where in the cooling a search begins that only refines a good plan.
constexpr double warm_start = 0.65;

/// Plans a whole problem in one or more cooling cycles.
Result search_whole(const model::Problem& problem, const Options& options, const Budget& budget);

/// A stretch of the cooling of a large problem, from 0 (hot) to 1 (cold).
struct Stretch {
    double from = 0;
    double to = 1;
    bool saves_vehicles = false;  ///< Whether work is to flow away from the emptiest day.
    bool breaks_ties = false;
};

/// Takes one part of a large problem through a stretch, and returns where the search ended, or its
/// best plan if the stretch ends cold.
Result search_part(const model::Problem& problem, const Options& options, const Budget& budget,
                   const Stretch& stretch);

}  // namespace rahyab::search
