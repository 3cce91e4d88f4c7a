// How an annealer gets its first solution, and settles its departures. Its steps are beside this.
#include "routing/search/annealing/annealer.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/repeat_visits.hpp"
#include "routing/kernel/days/timetable.hpp"
#include "routing/kernel/tables/spatial.hpp"

namespace rahyab::search {

using kernel::Score;

bool Goal::prefers(const Score& score, const Score& other) const {
    if (!most_objective || score.rank.compare_work(other.rank) != 0)
        return score.rank.beats(other.rank);
    return score.rank.objective + score.steering <
           (other.rank.objective + other.steering) * (1 - 1e-12);
}

Annealer::Annealer(const kernel::Workspace& work, const Neighbours& neighbours, std::uint64_t seed)
    : step_(work, neighbours, seed),
      work_(work),
      solution_(step_.solution),
      ruin_(step_),
      vehicles_(step_, ruin_),
      reshape_(step_, ruin_, vehicles_),
      recreate_(step_),
      rehearsal_(Rehearsal::make(step_, recreate_, vehicles_)),
      cooling_(neighbours),
      absence_price_(work.task_count) {
    for (int task = 0; task < work.task_count; ++task) {
        if (work.problem.tasks[task].is_in_focus) focus_.push_back(task);
    }
}

void Annealer::adopt(const kernel::Draft& draft, const Goal& goal) {
    goal_ = goal;
    solution_.prices = {.steering = goal.steering};
    load(solution_, draft);
    confine(draft.tasks, false);
    has_best_ = false;
    keep();
}

void Annealer::confine(const std::vector<int>& tasks, bool is_scout) {
    own_tasks_ = tasks;
    is_scout_ = is_scout;
    std::ranges::fill(step_.is_own, 0);
    for (const int task : tasks) step_.is_own[task] = 1;
    if (!tasks.empty() && step_.is_own[area_] == 0) area_ = tasks[step_.random.below(tasks.size())];
}

/// If both have spent a day's spare time, later steps mend that sooner than they would find the
/// scout's gains again.
void Annealer::take_over(std::span<kernel::Splice> splices) {
    splice(solution_, splices);
    settle_edits(solution_);
    is_acceptable(model::never) ? keep() : solution_.undo();
}

void Annealer::build() {
    solution_.prices = {.steering = goal_.steering};
    step_.floors.is_strict = true;
    for (int day = 0; day < std::ssize(solution_.days()); ++day) ruin_.shed(day);
    kernel::Draft mended = solution_.draft();
    std::erase_if(mended.tasks, [&](int task) {
        // The visits to one place stay together, or their cuts would look fixed.
        return !solution_.is_served(task) && !work_.is_repeated(task) &&
               !recreate_.is_possible(task);
    });
    adopt(mended, goal_);

    order_for_building();
    // An optional task may pay only together with others, and dropping it later is easy.
    const double greed = mended.days.empty() ? 1e3 : 1;
    insert_loose(greed);
    if (!work_.levels.is_weighted || solution_.score().missing == 0) return;

    const kernel::Draft first = solution_.draft();
    adopt(mended, goal_);
    step_.loose = solution_.absent_tasks();
    std::ranges::sort(step_.loose, {}, [&](int task) {
        return std::tuple(work_.is_optional(task), work_.levels.of_task[task],
                          -work_.levels.worth[task], task);
    });
    insert_loose(greed);
    // Small changes may soon let the last few in, which they could not after this rough start.
    const bool is_nearly_whole = 50 * std::int64_t{first.score.missing} < std::ssize(first.tasks);
    if (is_nearly_whole || first.score.rank.beats(solution_.score().rank)) adopt(first, goal_);
}

void Annealer::insert_loose(double greed) {
    for (const int task : std::exchange(step_.loose, {})) {
        if (!recreate_.insert_legally(task, greed * work_.problem.tasks[task].skip_cost))
            start_visits_over(task);
    }
    keep();
    for (int day = 0; day < std::ssize(solution_.days()); ++day) step_.modes.improve_day(day);
    keep();
}

/// The cheapest place for one visit may leave no time for another. So the first gets a vehicle of
/// its own, if that lets them all in.
void Annealer::start_visits_over(int task) {
    if (!work_.is_repeated(task) || work_.is_optional(task) || work_.uses.turns ||
        has_fixed_cuts(solution_, task)) {
        return;
    }
    const int first = first_visit(work_.problem, task);
    std::vector<int> visits;
    for (int visit = first; visit >= 0; visit = work_.next_visits[visit]) {
        const auto [trip, position] = solution_.where(visit);
        if (trip >= 0) ruin_.remove(trip, position, position + 1);
        if (trip >= 0 || visit == task) visits.push_back(visit);
    }
    const bool are_all_in = recreate_.insert_alone(visits.front()) &&
                            std::all_of(visits.begin() + 1, visits.end(), [&](int visit) {
                                return recreate_.insert(visit, {.is_checked = true}, model::never);
                            });
    settle_edits(solution_);
    const bool is_legal = are_all_in && solution_.score().is_feasible();
    is_legal ? solution_.keep() : solution_.undo();
}

/// In a random order, a vehicle's day fills with tasks from all over a city before the next vehicle
/// pays, and a large plan takes long to recover. Along a curve, each trip starts out compact.
void Annealer::order_for_building() {
    constexpr std::size_t many = 300;
    std::vector<int>& loose = step_.loose;
    loose = solution_.absent_tasks();
    const auto is_narrow = [&](int task) { return step_.neighbours.has_narrow_window[task] != 0; };
    if (!work_.uses.trips || work_.levels.count > 1 || work_.uses.optional_tasks ||
        loose.size() < many || std::ranges::any_of(loose, is_narrow)) {
        recreate_.sort(loose);
        return;
    }
    loose = kernel::spatial_order(work_.problem.tasks);
    std::erase_if(loose, [&](int task) { return solution_.where(task).trip != kernel::absent; });
    // A first visit that came late in a full day would leave no time for the second.
    std::ranges::stable_partition(loose, [&](int task) { return work_.is_repeated(task); });
}

void Annealer::squeeze_in(double cost_scale) {
    begin(cost_scale);
    cooling_.set_prices(solution_.prices, true);
    step_.floors.is_strict = true;
    order_for_building();
    for (const int task : step_.loose) {
        recreate_.insert(task, {}, work_.problem.tasks[task].skip_cost);
        settle_edits(solution_);
        solution_.score().undrivable_days == 0 ? solution_.keep() : solution_.undo();
    }
    keep();
}

void Annealer::snap_departures() {
    for (int day = 0; day < std::ssize(solution_.days()); ++day) {
        const kernel::VehicleRules& rules = work_.rules[solution_.day(day).type];
        if (solution_.day(day).trips.empty() || !rules.type->may_leave_late) continue;
        // The earliest of equally good departures wins.
        for (const kernel::Legs::Period& period : rules.legs->periods() | std::views::reverse) {
            const Seconds leave = max(period.start, Seconds(rules.type->shift.open));
            const bool is_earlier =
                leave < std::exchange(solution_.edit_day(day).earliest_leave, leave);
            tidy(solution_, day);
            settle(solution_, day);
            const Score& score = solution_.score();
            const Score& before = solution_.kept_score();
            const bool is_better =
                is_earlier ? !goal_.prefers(before, score) : goal_.prefers(score, before);
            score.is_feasible() && is_better ? solution_.keep() : solution_.undo();
        }
    }
}

}  // namespace rahyab::search
