// Lets several searches of one problem share their tables of travel, which take longer to make than
// a short search takes to run.
#pragma once

#include "routing/model/problem.hpp"

namespace rahyab::dispatch {

/// Roads that make each whole table once, on so many threads, and copy from it. A problem that is
/// too large for whole tables gets its own roads back.
std::shared_ptr<const model::Roads> roads_sharing_tables(const model::Problem& problem,
                                                         int threads);

}  // namespace rahyab::dispatch
