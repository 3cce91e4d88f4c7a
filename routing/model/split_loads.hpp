// Divides work that is more than one vehicle can carry.
#pragma once

#include <span>
#include <vector>

#include "routing/model/problem.hpp"
#include "routing/model/replay.hpp"

namespace rahyab::model {

FuzzyLoad scaled(FuzzyLoad load, double factor);
Load planned_load(const FuzzyLoad& load, double credibility);

/// How many loads of the best-suited of `types`, which index `fleet`, the demand fills. 1 if it
/// fits, and also if no sensible number of loads would do.
double loads_needed(const Load& demand, std::span<const VehicleType> fleet,
                    std::span<const int> types);

/// The shares of a stop's demand: full loads and then the rest, which can share a trip with other
/// work.
std::vector<double> load_shares(double loads);

/// Into how many equal lengths a street must be cut for each to fit.
int equal_parts(double loads);

}  // namespace rahyab::model
