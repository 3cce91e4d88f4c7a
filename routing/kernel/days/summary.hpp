// What is known of a stretch of visits, in a form that joins another in constant time.
#pragma once

#include "routing/base/units.hpp"
#include "routing/model/roads.hpp"

namespace rahyab::kernel {

/// Smaller than the evaluator's tolerance, so that what is on time here passes there too.
constexpr Seconds time_slack(0.002);

/// The times of a stretch, after Vidal, Crainic, Gendreau and Prins (2013). A vehicle that comes
/// too late is set back to the window's close, and the time that it gains is its `lateness`.
struct TimeSpan {
    Seconds duration;  ///< With the waiting that no start avoids.
    Seconds lateness;
    /// The starts that give the least duration and lateness.
    Seconds earliest;
    Seconds latest{model::never};

    Seconds earliest_end() const { return earliest + duration - lateness; }
};

inline TimeSpan join(const TimeSpan& first, Seconds drive, const TimeSpan& second) {
    const Seconds reach = first.duration - first.lateness + drive;
    const Seconds earliest = max(second.earliest - reach, first.earliest);
    const Seconds latest = min(second.latest - reach, first.latest);
    const Seconds start = min(earliest, first.latest);
    const Seconds last_start = max(latest, first.earliest);
    const Seconds waiting = earliest - start;
    const Seconds late = first.earliest - min(latest, first.earliest);
    return {first.duration + drive + second.duration + waiting,
            first.lateness + second.lateness + late, start, last_start};
}

inline TimeSpan join(const TimeSpan& first, const TimeSpan& second) {
    return join(first, Seconds(), second);
}

/// Holds a vehicle back until then.
inline TimeSpan not_before(Seconds time) {
    return {.earliest = time};
}

/// Of a trip or a day. Loads are kept beside it, because they end with each trip.
struct Summary {
    double cost = 0;       ///< Of driving and of working along streets when empty, and affinities.
    double load_cost = 0;  ///< What the load adds to that.
    Metres metres;         ///< Kept only where a day's distance is limited.
    int tasks = 0;
    Seconds moving;
    Seconds busy;  ///< Everything but waiting.
    TimeSpan time;
};

inline Summary join(const Summary& first, const Summary& second) {
    return {first.cost + second.cost,     first.load_cost + second.load_cost,
            first.metres + second.metres, first.tasks + second.tasks,
            first.moving + second.moving, first.busy + second.busy,
            join(first.time, second.time)};
}

}  // namespace rahyab::kernel
