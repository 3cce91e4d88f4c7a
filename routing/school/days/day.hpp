// A school bus's day as the optimisers hold it. Everything is listed outwards from the bell, so
// that a morning, which is timed backwards, is the mirror image of an afternoon.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "routing/model/school.hpp"

namespace rahyab::school {

/// Its first stop is the nearest to the school along the route. Without stops it does not count.
struct BusRun {
    int school = 0;
    std::vector<int> stops;

    bool operator==(const BusRun&) const = default;
};

/// In the morning, the day's last run comes first.
struct BusDay {
    int type = 0;
    std::vector<BusRun> runs;

    int working_runs() const {
        return static_cast<int>(
            std::ranges::count_if(runs, [](const BusRun& run) { return !run.stops.empty(); }));
    }
};

/// By stop, how many students use it. Empty for none anywhere.
using Riders = std::span<const int>;

/// A span of the day on the outward clock, which runs backwards in the morning.
model::Window outward(const model::SchoolProblem& problem, model::Window hours);

/// The day that a route drives. A run goes to the school of its first stop.
BusDay day_of(const model::SchoolProblem& problem, const model::Route& route);

/// Takes the farthest stop off the run that keeps a working day from being fine.
void shorten(BusDay& day, const std::function<bool(const BusDay&)>& is_fine);

}  // namespace rahyab::school
