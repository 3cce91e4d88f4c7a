// The five studies' generated test cases, as the manual describes them. All are
// synthetic.
#pragma once

#include <cstdint>
#include <vector>

#include "routing/model/replay.hpp"
#include "routing/model/school.hpp"

namespace rahyab::studies {

/// Bins around a depot, which is one of the `nodes`. One in a hundred, and at least one, is emptied
/// both early and late in the shift.
model::Problem bin_case(int nodes, double truck_kg, std::uint64_t seed);

struct StreetCase {
    model::Problem problem;  ///< Without its demands.
    std::vector<model::FuzzyLoad> demands;

    model::Problem at_credibility(double level) const;
};

StreetCase street_case(int edges, int trucks, std::uint64_t seed);

/// A capacitated instance, whose units are taken as kilometres, under zones, slopes and traffic.
/// An hour costs 10,000 and a gram of CO2 `per_gram`. Slopes are up to `steepest`.
model::Problem fuel_case(model::Problem plain, double per_gram, std::uint64_t seed,
                         double steepest = 0.1);

/// The first `customers` of a floor-loading instance, under traffic, for the least sum of return
/// times with every truck at work.
model::Problem loading_case(model::Problem plain, int customers, std::uint64_t seed);

/// For 1 to 5 buses.
model::SchoolProblem school_case(int buses, std::uint64_t seed);

}  // namespace rahyab::studies
