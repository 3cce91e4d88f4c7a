// One vehicle's day as a short list of trips, and what such a day costs.
#pragma once

#include <boost/container/small_vector.hpp>

#include "routing/kernel/days/summary.hpp"
#include "routing/kernel/tables/workspace.hpp"
#include "routing/model/simulation.hpp"

namespace rahyab::kernel {

using TripList = boost::container::small_vector<int, 6>;

/// What an optimiser has decided about a day beside its visits.
struct DaySettings {
    int type = 0;
    Seconds earliest_leave;  ///< Where traffic makes that a choice.
    /// The day keeps this far from each of its deadlines, after the evaluator found it late.
    Seconds margin;
    /// Steers work away from a vehicle that is to be saved; for each second of its day.
    double draining_price = 0;
};

struct DayTimes {
    Seconds leave;
    Seconds duration;
    Seconds waiting;
    Seconds moving;
    Seconds lateness;  ///< Against all windows, the shift and the longest day.
};

/// A day's cost, and how far it breaks the rules that an optimiser may bend for a while.
struct DayCost {
    double money = 0;  ///< With the problem's preferences.
    double steering = 0;
    double overload = 0;  ///< In shares of the capacities and of the day's limits.
    Seconds lateness;
};

struct Day : DaySettings {
    TripList trips;  ///< With none, the day is a free slot.
    Summary summary;
    model::Spread spread;
    bool has_break = false;
    bool is_drivable = true;  ///< Every leg has a way.
    DayTimes times;
    DayCost cost;
};

/// Terms that guide an optimiser and are no part of a plan's objective.
struct Steering {
    double vehicle = 0;
    double waiting = 0;     ///< For a second.
    double unevenness = 0;  ///< For the square of the hours by which a day differs from `even_day`.
    Seconds even_day;
};

/// A price at which a rule is never broken.
constexpr double forbidden = 1e30;

struct Prices {
    double overload = forbidden;
    double lateness = forbidden;  ///< For a second.
    double skipping = 0;          ///< Is added to the skip costs, as a share of them.
    Steering steering;

    /// Part by part, because a forbidden price would swallow the others.
    double rise(const DayCost& from, const DayCost& to) const {
        return (to.money - from.money) + (to.steering - from.steering) +
               overload * (to.overload - from.overload) +
               lateness * (to.lateness - from.lateness).value;
    }
};

/// Exact under steady traffic once the break is placed. Before that, a break that has become due,
/// or needless, is taken to fit wherever it does least harm.
inline DayTimes estimate_times(const VehicleRules& rules, const Summary& day, bool has_break) {
    const TimeSpan& span = day.time;
    DayTimes times{span.earliest, span.duration, excess(span.duration, day.busy), day.moving,
                   span.lateness};
    if (const std::optional<BreakRule>& pause = rules.driver_break) {
        const Seconds back = span.earliest_end();
        if (!has_break && pause->is_due(back, span.duration)) {
            const Seconds added = excess(pause->length, times.waiting);
            times.duration += added;
            times.lateness += excess(back + added, rules.shift_close);
        } else if (has_break &&
                   !pause->is_due(back - pause->length, span.duration - pause->length)) {
            times.duration -= pause->length;
        }
    }
    times.lateness += excess(times.duration, rules.longest_day);
    return times;
}

/// How far the day is beyond its limits, in shares of them.
inline double beyond_limits(const model::VehicleType& type, const Summary& day) {
    const auto share = [](double amount, double limit) {
        return amount > limit ? (amount - limit) / std::max(limit, 1.0) : 0;
    };
    return share(day.metres.value, type.most_metres) + share(day.tasks, type.most_tasks);
}

/// What one more second of a day costs, beyond its driving and standing.
inline double second_price(const Workspace& work, const Steering& steering, const Day& day) {
    constexpr double per_hour = 1.0 / 3600;
    const double slope = work.problem.preferences.balance * day.times.duration.value +
                         steering.unevenness * (day.times.duration - steering.even_day).value;
    return day.draining_price + 2 * slope * per_hour * per_hour;
}

/// Without compactness and the overload of single trips, which do not follow from a summary.
inline DayCost cost_of(const Workspace& work, const Steering& steering, const DaySettings& day,
                       const Summary& summary, const DayTimes& times) {
    const VehicleRules& rules = work.rules[day.type];
    DayCost cost{rules.fixed_cost + summary.cost + summary.load_cost, steering.vehicle};
    if (work.uses.day_limits) cost.overload = beyond_limits(*rules.type, summary);
    if (!work.uses.times) return cost;
    const double hours = times.duration.value * (1.0 / 3600);
    cost.money += rules.standing_price * (times.duration - times.moving).value +
                  work.problem.preferences.balance * hours * hours;
    if (work.uses.overtime) {
        const double back = (times.leave + times.duration).value;
        cost.money += rules.type->overtime.surcharge *
                      rules.type->overtime_worked(back, times.duration.value);
    }
    const double odd_hours = (times.duration - steering.even_day).value * (1.0 / 3600);
    cost.steering += steering.waiting * times.waiting.value +
                     steering.unevenness * odd_hours * odd_hours +
                     day.draining_price * times.duration.value;
    if (times.lateness > time_slack) cost.lateness = times.lateness;
    return cost;
}

}  // namespace rahyab::kernel
