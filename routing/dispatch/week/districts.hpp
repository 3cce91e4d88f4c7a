// Chooses the chores' days by estimates: districts whose borders follow the gaps between streets,
// in which rarer visits fall on days when a vehicle comes anyway, and whose days are even.
#pragma once

#include <cstdint>

#include "routing/dispatch/week/workload.hpp"

namespace rahyab::dispatch {

/// The work of the days under these patterns, with the detours round chores that are not due.
Workload estimate(const std::vector<ChoreFacts>& facts, const std::vector<Pattern>& patterns);

/// A pattern for each chore.
std::vector<Pattern> draw_districts(const Week& week, const std::vector<ChoreFacts>& facts,
                                    const Strain& strain, std::uint64_t seed, int threads);

/// Shifts the borders, as after the strain has been calibrated.
void redraw_districts(const Week& week, const std::vector<ChoreFacts>& facts, const Strain& strain,
                      std::uint64_t seed, std::vector<Pattern>& patterns);

}  // namespace rahyab::dispatch
