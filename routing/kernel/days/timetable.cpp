#include "routing/kernel/days/timetable.hpp"

#include <algorithm>

#include "routing/kernel/days/break_placer.hpp"

namespace rahyab::kernel {
namespace {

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
                    clock = min(clock - pause(trip).duration, pause(trip).latest);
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
    TimeSpan pause(const Trip& trip) const {
        return with_margin(break_span(work_, trip, trip.break_after, trip.is_break_prompt));
    }
    TimeSpan hours_of(const Trip& trip, int position) const {
        const Visit& visit = trip.visits[position];
        return with_margin(position == trip.last()
                               ? trip.closing
                               : solution_.editor().span_of(legs_, visit.node, visit.task));
    }

    void enter(const TimeSpan& hours) {
        times_.waiting += excess(hours.earliest, clock_);
        times_.lateness += excess(clock_, hours.latest) + hours.lateness;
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

    void take_break(const Trip& trip) {
        const BreakRule& rule = *rules_.driver_break;
        if (trip.is_break_prompt && rule.may_interrupt_drive) enter(not_before(trip.ready));
        enter(pause(trip));
        if (!trip.is_break_prompt)
            times_.lateness += excess(clock_ - times_.leave, rule.after - day_.margin);
        clock_ += rule.length;
    }

    /// Summaries count the usual figures for work along a street, so what it takes beyond them goes
    /// into the legs beside it.
    void drive_trip(Trip& trip) {
        Seconds overrun;
        for (int at = 1; at <= trip.last(); ++at) {
            if (at - 1 == trip.break_after) take_break(trip);
            if (at == 1) enter(not_before(trip.ready));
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

bool needs_break(const VehicleRules& rules, const Day& day, Seconds back, Seconds duration) {
    return rules.driver_break &&
           rules.driver_break->is_due(back + day.margin, duration + day.margin);
}

void settle_by_driving(Solution& solution, int day) {
    const VehicleRules& rules = solution.work().rules[solution.day(day).type];
    DayDriver driver(solution, day);
    const Seconds first_leave = driver.first_leave();
    DayTimes times = driver.drive(first_leave);
    const auto leave_late = [&] {
        if (!rules.type->may_leave_late || times.waiting <= time_slack) return;
        const Seconds leave = driver.latest_leave(driver.back());
        if (leave <= first_leave) return;
        const DayTimes later = driver.drive(leave);
        times = later.lateness <= times.lateness + time_slack ? later : driver.drive(first_leave);
    };
    // Leaving late keeps the time of return, but may make the day short enough for no break.
    const bool is_back_late = needs_break(rules, solution.day(day), driver.back(), Seconds());
    if (!is_back_late) leave_late();
    if (needs_break(rules, solution.day(day), driver.back(), times.duration)) {
        driver.sum_up();
        solution.reprice(day);
        place_break(solution, day);
        times = driver.drive(first_leave);
        leave_late();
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
    const TimeSpan& span = own.summary.time;
    if (!needs_break(work.rules[own.type], own, span.earliest_end(), span.duration)) return;
    const DayTimes times = place_break(solution, day);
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
