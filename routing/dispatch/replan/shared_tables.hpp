// Lets several searches of one problem share their tables of travel, which take longer to make than
// a short search takes to run.
#pragma once

#include "routing/model/problem.hpp"

namespace rahyab::dispatch {

/// The same problem, on roads that make each whole table once and copy from it. One that is too
/// large for whole tables keeps its own roads.
model::Problem with_shared_tables(model::Problem problem);

}  // namespace rahyab::dispatch
