// The search on a problem too large for full tables of travel costs.
//
// The plan is cut into parts of neighbouring routes. Each part gets its own tables and goes through
// one stretch of the cooling, on its own thread; then the plan is cut again along other borders.
// Memory and the time to a first plan so grow in step with the work.
#pragma once

#include "routing/search/drivers/dense_search.hpp"

namespace rahyab::search {

/// How many modes a part should hold; nothing if the problem is best searched whole.
std::optional<int> part_size(const model::Problem& problem);

Result search_large(const model::Problem& problem, const Options& options, const Budget& budget,
                    int part_modes);

}  // namespace rahyab::search
