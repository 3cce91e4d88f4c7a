// A rehearsal's times, as floats that a scan reads several at once.
#pragma once

#include "routing/base/floats.hpp"
#include "routing/kernel/days/solution.hpp"

namespace rahyab::search {

/// Later than any day ends, yet safe to add and subtract.
constexpr float endless_seconds = 1e9F;

inline float as_float(Seconds time) {
    return lesser(static_cast<float>(time.value), endless_seconds);
}

/// When a visit may start, and how long it takes.
struct Stay {
    float open = 0;
    float close = 0;
    float seconds = 0;
};

/// No edit changes the lateness within the span, so that is left out.
inline Stay as_stay(const kernel::TimeSpan& span) {
    return {as_float(span.earliest), as_float(span.latest),
            as_float(span.duration - span.lateness)};
}

/// What a day's length costs.
struct DayClock {
    float busy = 0;   ///< In seconds, like the next two.
    float least = 0;  ///< What the day lasts if it is less busy than that.
    float limit = 0;
    float standing_price = 0;
    float length_price = 0;  ///< The standing price, and any other on the day's length.
    float lateness_price = 0;

    template <typename Number>
    Number cost_at(Number length) const {
        return length_price * length + lateness_price * beyond(length, Number() + limit);
    }
    float cost() const { return cost_at(greater(busy, least)); }
};

/// For a day that has not begun.
DayClock idle_clock(const kernel::Solution& solution, int type);

/// For the day of a trip. Without windows it counts from the day's present length, and its limit is
/// the trip's nearest deadline. With them, an excerpt sets the times.
DayClock clock_of(const kernel::Solution& solution, int trip);

}  // namespace rahyab::search
