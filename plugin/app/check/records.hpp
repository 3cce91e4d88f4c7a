// Reads a scenario's tables and snaps their rows, as planning would.
#pragma once

#include "plugin/app/base/warnings.hpp"
#include "plugin/app/check/record.hpp"
#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::check {

/// Also the stops that are due on other days. Of streets, only those that cannot be served. Each
/// has the doubts that its place on the map and its hours raise.
Records read_records(const scenario::Scenario& scenario, Warnings& warnings);

}  // namespace rahyab::check
