// Chooses the chores' days by estimates: districts whose borders follow the gaps between streets,
// in which rarer visits fall on days when a vehicle comes anyway, and whose days fit the fleet.
#pragma once

#include <cstdint>

#include "routing/dispatch/week/days/workload.hpp"

namespace rahyab::dispatch {

/// The work of the days under these patterns, with the detours round chores that are not due and
/// the drives between villages.
Workload estimate(const Survey& survey, const std::vector<Pattern>& patterns);

struct Drawing {
    std::vector<Pattern> patterns;  ///< By chore.
    double value = 0;               ///< The estimated work and its price, in vehicle days.
};

/// Broad shapes from several starts, the best first and no two alike.
std::vector<Drawing> draw_districts(const Week& week, const Survey& survey, const Strain& strain,
                                    std::uint64_t seed, int threads);

/// Shifts the borders, down to single chores.
Drawing refine_districts(const Week& week, const Survey& survey, const Strain& strain,
                         std::uint64_t seed, std::vector<Pattern> patterns);

}  // namespace rahyab::dispatch
