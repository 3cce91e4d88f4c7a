#include "routing/kernel/days/break_placer.hpp"

#include <algorithm>

namespace rahyab::kernel {
namespace {

void set_break(Solution& solution, int index, int after, bool is_prompt = false) {
    Trip& trip = solution.edit_trip(index);
    solution.editor().set_break(trip, after, is_prompt);
    solution.editor().finish(trip, after == no_break ? 1 : after + 1);
}

class BreakPlacer {
public:
    BreakPlacer(Solution& solution, int day)
        : solution_(solution),
          work_(solution.work()),
          day_(solution.day(day)),
          rules_(work_.rules[day_.type]),
          rule_(*rules_.driver_break) {
        const Summary& plain = day_.summary;
        const Seconds first_leave = solution.trip(day_.trips.front()).opening.earliest;
        least_duration_ = max(plain.time.duration, plain.busy + rule_.length);
        least_lateness_ = max(plain.time.lateness,
                              excess(first_leave + plain.busy + rule_.length, rules_.shift_close)) +
                          excess(least_duration_, rules_.longest_day);
    }

    /// Most days are served best by the first visit that ends inside the break's window.
    DayTimes place() {
        const bool has_window = rule_.close != Seconds(model::never);
        if (!has_window) {
            try_latest_first();
        } else if (!try_within_window()) {
            try_before_window();
        }
        set_break(solution_, best_.trip, best_.position, is_prompt_);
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
                if (front.earliest_end() > max(rule_.open, rule_.close - day_.margin) + time_slack)
                    return false;
                if (front.earliest_end() >= rule_.open && consider(index, at, front)) return true;
            }
            before = through;
        }
        return false;
    }

    /// Here the driver waits for the window or drives on until it opens, unless the day starts
    /// later.
    void try_before_window() {
        const bool may_be_prompt =
            rule_.may_interrupt_drive || rule_.after != Seconds(model::never);
        for (const int index : day_.trips | std::views::reverse) {
            const Trip& trip = solution_.trip(index);
            const TimeSpan before = solution_.before(index);
            const bool is_first = index == day_.trips.front();
            if (!is_first && before.earliest_end() >= rule_.open) continue;
            for (int at = trip.last() - 1; at >= 0; --at) {
                const TimeSpan front = join(before, solution_.editor().head(trip, at));
                const bool is_last_resort = is_first && at == 0 && best_.trip < 0;
                if (front.earliest_end() >= rule_.open && !is_last_resort) continue;
                if (consider(index, at, front) ||
                    (may_be_prompt && consider(index, at, front, true)))
                    return;
                // An earlier break helps only by letting the day start later.
                if (times_.waiting <= time_slack && times_.lateness <= time_slack) return;
            }
        }
    }

    /// Without a window, a break does a driver most good just before it is due.
    void try_latest_first() {
        for (const int index : day_.trips | std::views::reverse) {
            const Trip& trip = solution_.trip(index);
            const TimeSpan before = solution_.before(index);
            for (int at = trip.last() - 1; at >= 0; --at) {
                if (consider(index, at, join(before, solution_.editor().head(trip, at)))) return;
            }
        }
    }

    /// True if no other place can be better.
    bool consider(int index, int position, const TimeSpan& front, bool is_prompt = false) {
        const Trip& trip = solution_.trip(index);
        TimeSpan pause = break_span(work_, trip, position, is_prompt);
        pause.latest = max(pause.earliest, pause.latest - day_.margin);
        const TimeSpan goods = not_before(position == 0 ? trip.ready : Seconds());
        const bool is_on_the_way = is_prompt && rule_.may_interrupt_drive;
        const TimeSpan rested = join(is_on_the_way ? join(front, goods) : front, pause);
        const TimeSpan back =
            join(solution_.editor().tail(trip, position + 1), solution_.after(index));
        const TimeSpan whole = join(is_on_the_way ? rested : join(rested, goods),
                                    Seconds(trip.visits[position + 1].leg.seconds), back);
        DayTimes times{whole.earliest, whole.duration,
                       excess(whole.duration, day_.summary.busy + rule_.length),
                       day_.summary.moving,
                       whole.lateness + excess(whole.duration, rules_.longest_day)};
        if (!is_prompt)
            times.lateness += excess(rested.duration - rule_.length, rule_.after - day_.margin);
        if (best_.trip < 0 || is_better(times)) {
            best_ = {index, position};
            is_prompt_ = is_prompt;
            times_ = times;
        }
        return times_.lateness <= least_lateness_ + time_slack &&
               times_.duration <= least_duration_ + time_slack && overtime_of(times_) == 0;
    }

    double overtime_of(const DayTimes& times) const {
        return rules_.type->overtime_worked((times.leave + times.duration).value,
                                            times.duration.value);
    }

    bool is_better(const DayTimes& times) const {
        if (times.lateness < times_.lateness - time_slack) return true;
        if (times.lateness > times_.lateness + time_slack) return false;
        if (std::abs(overtime_of(times) - overtime_of(times_)) > time_slack.value) {
            const auto money = [&](const DayTimes& own) {
                return cost_of(work_, {}, day_, day_.summary, own).money;
            };
            return money(times) < money(times_);
        }
        return times.duration < times_.duration - time_slack;
    }

    Solution& solution_;
    const Workspace& work_;
    const Day& day_;
    const VehicleRules& rules_;
    const BreakRule& rule_;
    Seconds least_duration_;
    Seconds least_lateness_;
    Where best_;
    bool is_prompt_ = false;
    DayTimes times_;
};

}  // namespace

DayTimes place_break(Solution& solution, int day) {
    return BreakPlacer(solution, day).place();
}

void remove_break(Solution& solution, int day) {
    for (const int trip : solution.day(day).trips) {
        if (solution.trip(trip).break_after != no_break) set_break(solution, trip, no_break);
    }
}

// A break in mid-drive delays the arrival as one would that began that much before its window.
TimeSpan break_span(const Workspace& work, const Trip& trip, int position, bool is_prompt) {
    const BreakRule& rule = *work.rules[trip.type].driver_break;
    TimeSpan span{rule.length, Seconds(), rule.open, is_prompt ? rule.open : rule.close};
    if (is_prompt && rule.may_interrupt_drive) {
        const Visit& next = trip.visits[position + 1];
        span.earliest -=
            Seconds(next.leg.seconds) - work.setup(trip.visits[position].node, next.node);
    }
    return span;
}

}  // namespace rahyab::kernel
