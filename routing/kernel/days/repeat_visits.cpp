#include "routing/kernel/days/repeat_visits.hpp"

#include <algorithm>
#include <utility>

namespace rahyab::kernel {
namespace {

Seconds earliest_start(const Solution& solution, int task) {
    const auto [index, position] = solution.where(task);
    const Trip& trip = solution.trip(index);
    const TimeSpan front =
        join(solution.before(index), solution.editor().setting_off(trip, position - 1));
    return max(front.earliest_end() + Seconds(trip.visits[position].leg.seconds),
               Seconds(std::max(solution.windows()[task].open,
                                solution.work().hours[trip.visits[position].node].open)));
}

Seconds latest_start(const Solution& solution, int task) {
    const auto [index, position] = solution.where(task);
    return join(solution.editor().tail(solution.trip(index), position), solution.after(index))
        .latest;
}

void lift_close(Solution& solution, int task) {
    solution.set_window(
        task, {solution.windows()[task].open, solution.work().problem.tasks[task].window.close});
}

void lift_open(Solution& solution, int task) {
    solution.set_window(
        task, {solution.work().problem.tasks[task].window.open, solution.windows()[task].close});
}

}  // namespace

Siblings served_siblings(const Solution& solution, int task) {
    const Workspace& work = solution.work();
    Siblings siblings{work.problem.tasks[task].follows, work.next_visits[task]};
    while (siblings.before >= 0 && !solution.is_served(siblings.before)) {
        siblings.before = work.problem.tasks[siblings.before].follows;
    }
    while (siblings.after >= 0 && !solution.is_served(siblings.after)) {
        siblings.after = work.next_visits[siblings.after];
    }
    return siblings;
}

bool has_fixed_cuts(const Solution& solution, int task) {
    const Workspace& work = solution.work();
    while (work.problem.tasks[task].follows >= 0) task = work.problem.tasks[task].follows;
    for (; task >= 0; task = work.next_visits[task]) {
        if (solution.where(task).trip == elsewhere) return true;
    }
    return false;
}

bool lift_cuts(Solution& solution, int task, Siblings siblings) {
    const std::vector<model::Task>& tasks = solution.work().problem.tasks;
    const auto [before, after] = siblings;
    if (before >= 0) lift_close(solution, before);
    if (after >= 0) lift_open(solution, after);
    model::Window window = tasks[task].window;
    if (before >= 0) {
        const double start = earliest_start(solution, before).value;
        window.open = std::max(window.open, start + tasks[task].least_gap_seconds);
    }
    if (after >= 0) {
        const double latest = latest_start(solution, after).value;
        window.close = std::min(window.close, latest - tasks[after].least_gap_seconds);
    }
    if (window.open > window.close + time_slack.value) return false;
    solution.set_window(task, {window.open, std::max(window.open, window.close)});
    return true;
}

Cut::Cut(Solution& solution, int earlier, int later)
    : solution_(solution),
      earlier_(earlier),
      later_(later),
      gap_(solution.work().problem.tasks[later].least_gap_seconds) {
    lift_close(solution, earlier);
    lift_open(solution, later);
    least_ = Seconds(solution.windows()[earlier].open);
    most_ = Seconds(solution.windows()[later].close) - gap_;
    if (most_ + time_slack >= least_) most_ = max(most_, least_);
    earliest_ = earliest_start(solution, earlier);
    without_waiting_ = max(earliest_, earliest_start(solution, later) - gap_);
    // Without a shift or a window nothing else bounds the cut.
    const Day& day = solution.day(solution.trip(solution.where(earlier).trip).day);
    const Seconds horizon =
        max(without_waiting_, day.times.leave + day.times.duration) + day.times.duration;
    latest_ =
        min(min(latest_start(solution, later) - gap_, latest_start(solution, earlier)), horizon);
    latest_ = max(latest_, without_waiting_);
}

void Cut::set(Seconds time) {
    const std::vector<model::Task>& tasks = solution_.work().problem.tasks;
    const Seconds cut = max(least_, min(time, most_));
    const double close = solution_.windows()[later_].close;
    solution_.set_window(earlier_,
                         {least_.value, std::min(tasks[earlier_].window.close, cut.value)});
    solution_.set_window(later_,
                         {std::clamp((cut + gap_).value, tasks[later_].window.open, close), close});
}

void Cut::set_at_random(Random& random) {
    switch (random.below(5)) {
        case 0:
            return set(earliest_);
        case 1:
            return set(without_waiting_);
        case 2:
            // Later cuts make the second visit wait, but let the first be pushed back.
            return set(without_waiting_ +
                       random.uniform() * random.uniform() * (latest_ - without_waiting_));
        default:
            return set(earliest_ + random.uniform() * (without_waiting_ - earliest_));
    }
}

/// A day's length is convex in the ends of its windows, so a golden-section search finds the least.
void Cut::set_best() {
    constexpr double golden = 0.6180339887498949;
    constexpr Seconds precision(1e-4);
    const auto value_at = [&](Seconds time) {
        set(time);
        return solution_.value();
    };
    Seconds low = earliest_;
    Seconds high = latest_;
    Seconds left = high - golden * (high - low);
    Seconds right = low + golden * (high - low);
    double left_value = value_at(left);
    double right_value = value_at(right);
    while (high - low > precision && left_value != right_value) {
        if (left_value < right_value) {
            high = std::exchange(right, left);
            left = high - golden * (high - low);
            right_value = std::exchange(left_value, value_at(left));
        } else {
            low = std::exchange(left, right);
            right = low + golden * (high - low);
            left_value = std::exchange(right_value, value_at(right));
        }
    }
    set(0.5 * (left + right));
}

}  // namespace rahyab::kernel
