// The fleet that a week's districts are drawn for.
#pragma once

#include <functional>

#include "routing/dispatch/week/days/districts.hpp"
#include "routing/dispatch/week/routes/judged.hpp"

namespace rahyab::dispatch {

/// Days that seem to need so many times a fleet may fit it once they are searched for longer.
constexpr double likely_gain = 1.025;

struct FleetFacts {
    int owned = 0;
    double least_peak = 0;     ///< The need of the busiest day, with days as even as they can be.
    double peak_so_far = 0;    ///< That of the routes so far.
    bool is_rough = false;     ///< Too rough to tell what a tight fleet adds, so that one is tried.
    bool was_hurried = false;  ///< The routes so far then have more vehicles than their rules need.
};

/// The best first.
using Draw = std::function<std::vector<Drawing>(const Strain&)>;

/// Sets the strain's fleet to the smallest that even days need, and draws for it. Where that fills
/// the vehicles nearly to the minute, rarer visits can no longer share their neighbours' days. So
/// the last vehicle is then saved only if that adds little work, if routes have already done
/// without it, or if there is no other. `so_far` may be empty.
std::vector<Drawing> draw_for_least_fleet(const FleetFacts& facts, const Judged& so_far,
                                          const Draw& draw, Strain& strain);

}  // namespace rahyab::dispatch
