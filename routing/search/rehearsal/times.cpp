#include "routing/search/rehearsal/times.hpp"

namespace rahyab::search {

DayClock idle_clock(const kernel::Solution& solution, int type) {
    const kernel::VehicleRules& rules = solution.work().rules[type];
    const auto standing_price = static_cast<float>(rules.standing_price);
    return {
        .limit = as_float(solution.work().uses.task_windows ? rules.longest_day : rules.hours()),
        .standing_price = standing_price,
        .length_price = standing_price,
        .lateness_price = static_cast<float>(solution.prices.lateness)};
}

DayClock clock_of(const kernel::Solution& solution, int index) {
    const kernel::Trip& trip = solution.trip(index);
    const kernel::Day& day = solution.day(trip.day);
    DayClock clock = idle_clock(solution, day.type);
    clock.length_price +=
        static_cast<float>(second_price(solution.work(), solution.prices.steering, day));
    if (solution.work().uses.task_windows) return clock;

    const Seconds waiting = day.times.waiting;
    clock.least = waiting > kernel::time_slack ? as_float(waiting) : -endless_seconds;
    if (day.cost.lateness > Seconds()) {
        clock.limit = -as_float(day.cost.lateness);
        return clock;
    }
    const Seconds arrive = max(trip.opening.earliest, solution.before(index).earliest_end()) +
                           trip.summary.busy - trip.closing.duration;
    const Seconds due =
        min(trip.closing.latest, solution.after(index).latest - trip.closing.duration);
    const Seconds longest = solution.work().rules[day.type].longest_day;
    clock.limit = as_float(min(longest - day.times.duration + waiting, due - arrive));
    return clock;
}

}  // namespace rahyab::search
