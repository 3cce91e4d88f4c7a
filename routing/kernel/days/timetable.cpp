#include "routing/kernel/days/timetable.hpp"

#include <algorithm>

namespace rahyab::kernel {
namespace {

void set_break(Solution& solution, int index, int after) {
    Trip& trip = solution.edit_trip(index);
    solution.editor().set_break(trip, after);
    solution.editor().finish(trip, after == no_break ? 1 : after + 1);
}

void remove_break(Solution& solution, int day) {
    for (const int trip : solution.day(day).trips) {
        if (solution.trip(trip).break_after != no_break) set_break(solution, trip, no_break);
    }
}

/// Finds the place for a break in a day that has none: the least late, then the shortest day.
class BreakPlacer {
public:
    BreakPlacer(Solution& solution, int day)
        : solution_(solution),
          day_(solution.day(day)),
          rules_(solution.work().rules[day_.type]),
          rule_(*rules_.driver_break),
          pause_{rule_.length, Seconds(), rule_.open, max(rule_.open, rule_.close - day_.margin)} {
        const Summary& plain = day_.summary;
        const Seconds first_leave = solution.trip(day_.trips.front()).opening.earliest;
        least_duration_ = max(plain.time.duration, plain.busy + rule_.length);
        least_lateness_ = max(plain.time.lateness,
                              excess(first_leave + plain.busy + rule_.length, rules_.shift_close)) +
                          excess(least_duration_, rules_.longest_day);
    }

    /// Most days are served best by the first visit that ends inside the break's window.
    DayTimes place() {
        if (!try_within_window()) try_before_window();
        set_break(solution_, best_.trip, best_.position);
        return times_;
    }

private:
    /// True if no other place can be better.
    bool try_within_window() {
        TimeSpan before;
        for (const int index : day_.trips) {
            const Trip& trip = solution_.trip(index);
            const TimeSpan through = join(before, trip.summary.time);
            for (int at = 0; at < trip.last() && through.earliest_end() >= rule_.open; ++at) {
                const TimeSpan front = join(before, solution_.editor().head(trip, at));
                if (front.earliest_end() > pause_.latest + time_slack) return false;
                if (front.earliest_end() >= rule_.open && consider(index, at, front)) return true;
            }
            before = through;
        }
        return false;
    }

    /// Here the driver waits for the window, unless the day starts later.
    void try_before_window() {
        for (const int index : day_.trips | std::views::reverse) {
            const Trip& trip = solution_.trip(index);
            const TimeSpan before = solution_.before(index);
            const bool is_first = index == day_.trips.front();
            if (!is_first && before.earliest_end() >= rule_.open) continue;
            for (int at = trip.last() - 1; at >= 0; --at) {
                const TimeSpan front = join(before, solution_.editor().head(trip, at));
                const bool is_last_resort = is_first && at == 0 && best_.trip < 0;
                if (front.earliest_end() >= rule_.open && !is_last_resort) continue;
                // An earlier break helps only by letting the day start later.
                if (consider(index, at, front) || times_.waiting <= time_slack) return;
            }
        }
    }

    bool consider(int index, int position, const TimeSpan& front) {
        const Trip& trip = solution_.trip(index);
        const TimeSpan back =
            join(solution_.editor().tail(trip, position + 1), solution_.after(index));
        const TimeSpan whole =
            join(join(front, pause_), Seconds(trip.visits[position + 1].leg.seconds), back);
        const Seconds lateness = whole.lateness + excess(whole.duration, rules_.longest_day);
        const bool is_as_late = lateness <= times_.lateness + time_slack;
        if (best_.trip < 0 || lateness < times_.lateness - time_slack ||
            (is_as_late && whole.duration < times_.duration - time_slack)) {
            best_ = {index, position};
            times_ = {whole.earliest, whole.duration,
                      excess(whole.duration, day_.summary.busy + rule_.length), day_.summary.moving,
                      lateness};
        }
        return times_.lateness <= least_lateness_ + time_slack &&
               times_.duration <= least_duration_ + time_slack;
    }

    Solution& solution_;
    const Day& day_;
    const VehicleRules& rules_;
    const BreakRule& rule_;
    TimeSpan pause_;
    Seconds least_duration_;
    Seconds least_lateness_;
    Where best_;
    DayTimes times_;
};

/// Drives a day leg by leg, for when a leg depends on its hour or the day keeps a margin.
class DayDriver {
public:
    DayDriver(Solution& solution, int day)
        : solution_(solution),
          work_(solution.work()),
          day_(solution.day(day)),
          rules_(work_.rules[day_.type]),
          legs_(*rules_.legs) {}

    Seconds first_leave() const { return solution_.trip(day_.trips.front()).opening.earliest; }
    Seconds back() const { return clock_; }

    /// Writes each leg into its visit as it turned out.
    DayTimes drive(Seconds leave) {
        times_ = {leave};
        clock_ = leave;
        for (const int index : day_.trips) drive_trip(solution_.edit_trip(index));
        times_.duration = clock_ - leave + times_.lateness;
        times_.lateness += excess(times_.duration, rules_.longest_day - day_.margin);
        return times_;
    }

    /// The latest time to leave and still be back by `deadline`.
    Seconds latest_leave(Seconds deadline) const {
        Seconds clock = deadline;
        for (const int index : day_.trips | std::views::reverse) {
            const Trip& trip = solution_.trip(index);
            for (int at = trip.last(); at > 0; --at) {
                const int node = trip.visits[at].node;
                clock -= work_.standing[node];
                if (is_driven_along(node))
                    clock = legs_.latest_start(legs_.service_cell(node), clock);
                clock = min(clock, hours_of(trip, at).latest);
                clock = legs_.latest_start(legs_.cell(trip.visits[at - 1].node, node), clock);
                if (at - 1 == trip.break_after)
                    clock = min(clock - pause().duration, pause().latest);
            }
        }
        return clock;
    }

    void sum_up() {
        for (const int index : day_.trips) {
            Trip& trip = solution_.edit_trip(index);
            trip.heads.clear();
            trip.tails.clear();
            solution_.editor().sum_up(trip);
            solution_.editor().finish(trip);
        }
    }

private:
    bool is_driven_along(int node) const { return legs_.service(node).seconds > 0; }

    TimeSpan with_margin(TimeSpan span) const {
        span.latest = max(span.earliest, span.latest - day_.margin);
        return span;
    }
    TimeSpan pause() const {
        const BreakRule& rule = *rules_.driver_break;
        return with_margin({rule.length, Seconds(), rule.open, rule.close});
    }
    TimeSpan hours_of(const Trip& trip, int position) const {
        const Visit& visit = trip.visits[position];
        return with_margin(position == trip.last()
                               ? trip.closing
                               : solution_.editor().span_of(legs_, visit.node, visit.task));
    }

    void enter(const TimeSpan& hours) {
        times_.waiting += excess(hours.earliest, clock_);
        times_.lateness += excess(clock_, hours.latest);
        clock_ = min(max(clock_, hours.earliest), hours.latest);
    }

    /// A table holds the work as it goes from the start of a period, which misleads if it outlasts
    /// one.
    Passage work_along(int node) const {
        if (!legs_.has_short_periods()) return legs_.travel(legs_.service_cell(node), clock_);
        const auto [entry, exit] = work_.modes[node];
        for (const Legs::Period& period : legs_.periods()) {
            if (period.end <= clock_) continue;
            const Seconds start = max(clock_, period.start);
            const model::Drive empty =
                work_.problem.roads->serve(day_.type, entry, exit, start.value, 0);
            if (empty.seconds == model::never) continue;
            const model::Drive full =
                work_.problem.roads->serve(day_.type, entry, exit, start.value, 1);
            return {start, start + Seconds(empty.seconds), empty.cost + empty.penalty,
                    full.cost - empty.cost};
        }
        return {clock_, clock_, no_way};
    }

    Passage pass(const Passage& passage) {
        times_.waiting += passage.start - clock_;
        times_.moving += passage.finish - passage.start;
        clock_ = passage.finish;
        return passage;
    }

    /// Summaries count the usual figures for work along a street, so what it takes beyond them goes
    /// into the legs beside it.
    void drive_trip(Trip& trip) {
        Seconds overrun;
        for (int at = 1; at <= trip.last(); ++at) {
            if (at - 1 == trip.break_after) {
                enter(pause());
                clock_ += pause().duration;
            }
            Visit& visit = trip.visits[at];
            const Seconds setting_off = clock_;
            const Passage drive =
                pass(legs_.travel(legs_.cell(trip.visits[at - 1].node, visit.node), clock_));
            visit.hour = static_cast<float>(setting_off.value);
            visit.leg = {static_cast<float>(drive.cost),
                         static_cast<float>((clock_ - setting_off + overrun).value),
                         static_cast<float>(drive.full_cost)};
            enter(hours_of(trip, at));
            overrun = Seconds();
            if (is_driven_along(visit.node)) {
                const Seconds start = clock_;
                const Leg& usual = legs_.service(visit.node);
                const Passage service = pass(work_along(visit.node));
                // Work that a closure holds up starts only once that ends.
                times_.lateness += excess(service.start, hours_of(trip, at).latest);
                visit.leg.cost += static_cast<float>(service.cost - usual.cost);
                visit.leg.full_cost += static_cast<float>(service.full_cost - usual.full_cost);
                overrun = clock_ - start - Seconds(usual.seconds);
            }
            clock_ += work_.standing[visit.node];
        }
    }

    Solution& solution_;
    const Workspace& work_;
    const Day& day_;
    const VehicleRules& rules_;
    const Legs& legs_;
    DayTimes times_;
    Seconds clock_;
};

bool needs_break(const VehicleRules& rules, const Day& day, Seconds back) {
    return rules.driver_break && back + day.margin > rules.driver_break->close + time_slack;
}

void settle_by_driving(Solution& solution, int day) {
    const VehicleRules& rules = solution.work().rules[solution.day(day).type];
    DayDriver driver(solution, day);
    const Seconds first_leave = driver.first_leave();
    DayTimes times = driver.drive(first_leave);
    if (needs_break(rules, solution.day(day), driver.back())) {
        driver.sum_up();
        solution.reprice(day);
        BreakPlacer(solution, day).place();
        times = driver.drive(first_leave);
    }
    if (rules.type->may_leave_late && times.waiting > time_slack) {
        const Seconds leave = driver.latest_leave(driver.back());
        if (leave > first_leave) {
            const DayTimes later = driver.drive(leave);
            times =
                later.lateness <= times.lateness + time_slack ? later : driver.drive(first_leave);
        }
    }
    driver.sum_up();
    solution.reprice(day, &times);
}

}  // namespace

void settle(Solution& solution, int day) {
    const Workspace& work = solution.work();
    const Day& own = solution.day(day);
    if (own.trips.empty()) return;
    if (work.uses.breaks) remove_break(solution, day);
    if (work.uses.traffic || own.margin > Seconds()) return settle_by_driving(solution, day);

    // Sums that were kept up edit by edit would drift.
    for (const int index : own.trips) {
        if (!solution.is_edited(index)) continue;
        Trip& trip = solution.edit_trip(index);
        solution.editor().sum_up(trip);
        solution.editor().finish(trip);
    }
    solution.reprice(day);
    if (!needs_break(work.rules[own.type], own, own.summary.time.earliest_end())) return;
    const DayTimes times = BreakPlacer(solution, day).place();
    solution.reprice(day, &times);
}

void lift_breaks(Solution& solution) {
    for (const int day : solution.edited_days()) {
        remove_break(solution, day);
        solution.reprice(day);
    }
}

void settle_edits(Solution& solution) {
    for (const int day : solution.edited_days()) settle(solution, day);
}

}  // namespace rahyab::kernel
