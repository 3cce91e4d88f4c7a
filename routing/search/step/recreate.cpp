#include "routing/search/step/recreate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "routing/base/floats.hpp"
#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/timetable.hpp"

namespace rahyab::search {
namespace {

using kernel::Workspace;
using model::never;
using Kind = Insertion::Kind;

constexpr int most_attempts = 12;

enum class Order { shuffled, largest, farthest, nearest, narrowest, opens_first, closes_last };

/// The orders of Christiaens and Vanden Berghe (2020), each listed as often as it is to be drawn.
Order draw_order(const Workspace& work, Random& random) {
    using enum Order;
    static constexpr Order orders[] = {shuffled,    shuffled,    shuffled,    shuffled,   shuffled,
                                       largest,     largest,     largest,     largest,    farthest,
                                       farthest,    farthest,    nearest,     narrowest,  narrowest,
                                       opens_first, opens_first, closes_last, closes_last};
    constexpr int without_windows = 13;
    return orders[random.below(work.uses.task_windows ? std::ssize(orders) : without_windows)];
}

double sort_key(const StepContext& step, Order order, int task, int dimension) {
    const Workspace& work = step.work;
    const model::Window& window = work.problem.tasks[task].window;
    switch (order) {
        case Order::largest:
            return work.dimensions > 0 ? -work.demand(task)[dimension].value : 0;
        case Order::farthest:
            return -step.neighbours.remoteness[task];
        case Order::nearest:
            return step.neighbours.remoteness[task];
        case Order::narrowest:
            return window.close - window.open;
        case Order::opens_first:
            return window.open;
        default:
            return -window.close;
    }
}

/// A stable sort by `key`, which is called once for each task. The dozen tasks of a step are
/// ranked by counting, which needs no branch.
template <typename Key>
void sort_stably(std::vector<int>& tasks, Key key) {
    constexpr int few = 32;
    const int count = static_cast<int>(tasks.size());
    if (count > few) {
        std::vector<std::pair<double, int>> keyed;
        keyed.reserve(tasks.size());
        for (const int task : tasks) keyed.emplace_back(key(task), task);
        std::ranges::stable_sort(keyed, {}, [](const auto& own) { return own.first; });
        for (int at = 0; at < count; ++at) tasks[at] = keyed[at].second;
        return;
    }
    std::array<int, few> unsorted;
    Ranking<few> ranking;
    for (int at = 0; at < count; ++at)
        ranking.add(static_cast<float>(key(unsorted[at] = tasks[at])));
    for (int at = 0; at < count; ++at) tasks[ranking.rank_of(at)] = unsorted[at];
}

}  // namespace

Recreate::Recreate(StepContext& context)
    : step_(context),
      work_(context.work),
      solution_(context.solution),
      scan_(context),
      trial_(work_),
      trial_modes_(trial_),
      alone_(work_.rules.size() * work_.task_count, std::nan("")) {}

void Recreate::sort(std::vector<int>& tasks) {
    Random& random = step_.random;
    random.shuffle(tasks);
    const Order order = draw_order(work_, random);
    if (order != Order::shuffled) {
        const int dimension = random.below(work_.dimensions);
        sort_stably(tasks, [&](int task) { return sort_key(step_, order, task, dimension); });
    }
    // Where not everything fits, what goes first stays in.
    if (work_.levels.is_weighted && solution_.kept_score().missing > 0 && random.chance(0.7)) {
        const bool keeps_served = random.chance(0.5);
        const double noise = random.uniform();
        sort_stably(tasks, [&](int task) {
            const auto worth = static_cast<double>(work_.levels.worth[task]);
            const bool stays = keeps_served && !solution_.was_absent(task);
            return stays ? -never : -worth * (1 + noise * random.uniform());
        });
    }
    // Not always: a lesser task sometimes has to go first for all of them to fit.
    if (work_.levels.count + (work_.uses.optional_tasks ? 1 : 0) > 1 && random.chance(0.8)) {
        sort_stably(tasks, [&](int task) {
            return work_.is_optional(task) ? work_.levels.count : work_.levels.of_task[task];
        });
    }
}

Insertion Recreate::find_best(int task, double bound) {
    if (work_.uses.turns) {
        auto [before, after] = work_.turn_neighbours(task);
        while (before >= 0 && !solution_.is_served(before))
            before = work_.turn_neighbours(before).first;
        while (after >= 0 && !solution_.is_served(after))
            after = work_.turn_neighbours(after).second;
        if (before >= 0 || after >= 0) return scan_.best_between(before, after, bound);
    }
    const Insertion alone = best_new_day(task, true);
    if (alone.exists() && work_.problem.preferences.use_every_vehicle) return alone;
    const Insertion joined = scan_.best_in_days(std::min(bound, alone.cost));
    return joined.exists() || alone.cost >= bound ? joined : alone;
}

bool Recreate::insert(int task, const ScanOptions& options, double bound) {
    scan_.begin(task, options);
    refusals_ = 0;
    if (options.is_checked) settle_edits(solution_);
    const int late_days = solution_.score().late_days;
    while (insert_found(task, [&] { return find_best(task, bound); })) {
        // Insertion itself checks a repeated visit, whose cuts cannot be taken back here.
        if (!options.is_checked || work_.is_repeated(task)) return true;
        settle_edits(solution_);
        if (solution_.score().late_days <= late_days) return true;
        take_back(task);
        refuse(last_insertion_);
    }
    return false;
}

/// The scan only estimates breaks and traffic, so its choice may fail and the next best be tried.
bool Recreate::insert_legally(int task, double bound) {
    scan_.begin(task, {});
    refusals_ = 0;
    while (insert_found(task, [&] { return find_best(task, bound); })) {
        settle_edits(solution_);
        if (solution_.score().is_feasible()) {
            solution_.keep();
            return true;
        }
        solution_.undo();
        refuse(last_insertion_);
    }
    solution_.undo();
    return false;
}

bool Recreate::insert_apart(int task) {
    if (work_.uses.turns && work_.problem.tasks[task].turn >= 0) return false;
    scan_.begin(task, {.blink_rate = 0.3});
    refusals_ = 0;
    return insert_found(task, [&]() -> Insertion {
        const Insertion trip =
            work_.uses.trips && step_.random.chance(0.7) ? scan_.best_new_trip() : Insertion{};
        if (trip.exists()) return trip;
        const int type = step_.random.below(work_.rules.size());
        if (solution_.idle_vehicles(type) <= 0) return {};
        return {cost_alone(task, type), Kind::new_day, type, 0, work_.first_node(task)};
    });
}

bool Recreate::insert_alone(int task) {
    scan_.begin(task, {});
    refusals_ = 0;
    return insert_found(task, [&] { return best_new_day(task, true); });
}

bool Recreate::insert_anywhere(int task) {
    scan_.begin(task, {});
    refusals_ = 0;
    return insert_found(task, [&] { return any_place(task); });
}

Insertion Recreate::any_place(int task) {
    Random& random = step_.random;
    const auto nodes = work_.nodes_of(task);
    const int node = nodes[random.below(nodes.size())];
    Insertion drawn;
    int places = 0;
    const auto offer = [&](Kind kind, int target, int position, int transfer = -1) {
        if (!scan_.is_refused(kind, target, position) && random.below(++places) == 0)
            drawn = {0, kind, target, position, node, transfer};
    };
    for (int type = 0; type < std::ssize(work_.rules); ++type) {
        if (work_.rules[type].may_serve[task] != 0 && solution_.idle_vehicles(type) > 0)
            offer(Kind::new_day, type, 0);
    }
    for (int day = 0; day < std::ssize(solution_.days()); ++day) {
        const kernel::VehicleRules& rules = work_.rules[solution_.day(day).type];
        const int trips = working_trips(solution_, day);
        if (trips == 0 || rules.may_serve[task] == 0) continue;
        for (int turn = 0; turn < trips; ++turn) {
            const int trip = solution_.day(day).trips[turn];
            for (int at = 1; at <= solution_.trip(trip).last(); ++at)
                offer(Kind::in_trip, trip, at);
        }
        if (rules.transfers.empty() || trips >= rules.most_trips) continue;
        offer(Kind::new_trip, day, random.between(0, trips),
              rules.transfers[random.below(rules.transfers.size())]);
    }
    return drawn;
}

bool Recreate::is_possible(int task) {
    for (int type = 0; type < std::ssize(work_.rules); ++type) {
        if (work_.rules[type].count > 0 && cost_alone(task, type) != never) return true;
    }
    return false;
}

template <typename Find>
bool Recreate::insert_found(int task, Find find) {
    kernel::Siblings siblings;
    model::Window before_window;
    model::Window after_window;
    bool has_time = true;
    const bool is_repeated = work_.uses.gaps && work_.is_repeated(task);
    if (is_repeated && has_fixed_cuts(solution_, task)) {
        if (solution_.was_absent(task)) return false;
    } else if (is_repeated) {
        siblings = served_siblings(solution_, task);
        if (siblings.before >= 0) before_window = solution_.windows()[siblings.before];
        if (siblings.after >= 0) after_window = solution_.windows()[siblings.after];
        refuse_wrong_order(siblings);
        has_time = lift_cuts(solution_, task, siblings);
    }

    const bool has_cuts = siblings.before >= 0 || siblings.after >= 0;
    while (has_time && refusals_ < most_attempts) {
        const Insertion at = last_insertion_ = find();
        if (!at.exists()) break;
        const bool fits_floor =
            !work_.uses.floors || at.kind == Kind::new_day ||
            (at.kind == Kind::in_trip
                 ? step_.floors.admits(solution_.trip(at.target), at.position, task)
                 : cost_alone(task, solution_.day(at.target).type) != never);
        if (!fits_floor) {
            refuse(at);
            continue;
        }
        const int late_days = solution_.score().late_days;
        apply(at);
        cut_between(siblings.before, task);
        cut_between(task, siblings.after);
        // Only the cuts show what a gap does to the other visit's day, or to a new one.
        const bool is_checked = is_repeated && scan_.options().is_checked;
        if (!(has_cuts || is_checked) || solution_.prices.lateness != kernel::forbidden)
            return true;
        // The wait for a gap may call for the break in another place.
        if (is_checked || (work_.uses.breaks && solution_.score().late_days > late_days))
            settle_edits(solution_);
        if (solution_.score().late_days <= late_days) return true;
        take_back(task);
        refuse(at);
        has_time = lift_cuts(solution_, task, siblings);
    }
    if (siblings.before >= 0) solution_.set_window(siblings.before, before_window);
    if (siblings.after >= 0) solution_.set_window(siblings.after, after_window);
    return false;
}

void Recreate::take_back(int task) {
    const auto [trip, position] = solution_.where(task);
    std::vector<int> removed;
    solution_.remove(trip, position, position + 1, removed);
    if (solution_.trip(trip).tasks() == 0) tidy(solution_, solution_.trip(trip).day);
}

/// A visit cannot come before its earlier sibling in one day, nor after its later one.
void Recreate::refuse_wrong_order(kernel::Siblings siblings) {
    constexpr int end = std::numeric_limits<int>::max();
    for (const int sibling : {siblings.before, siblings.after}) {
        if (sibling < 0) continue;
        const bool is_earlier = sibling == siblings.before;
        const auto [own, position] = solution_.where(sibling);
        const int day = solution_.trip(own).day;
        const kernel::TripList& trips = solution_.day(day).trips;
        const auto own_turn = static_cast<int>(std::ranges::find(trips, own) - trips.begin());
        for (int turn = 0; turn < std::ssize(trips); ++turn) {
            if (is_earlier ? turn < own_turn : turn > own_turn)
                scan_.refuse(Kind::in_trip, trips[turn], 0, end);
        }
        scan_.refuse(Kind::in_trip, own, is_earlier ? 0 : position + 1,
                     is_earlier ? position : end);
        scan_.refuse(Kind::new_trip, day, is_earlier ? 0 : own_turn + 1,
                     is_earlier ? own_turn : end);
    }
}

void Recreate::refuse(const Insertion& at) {
    // Other positions in a trip tend to fail for the same cause, so they get few chances.
    const bool order_matters = !work_.uses.floors || work_.problem.unload_in_order;
    if (at.kind != Kind::in_trip || (order_matters && refusals_ % 3 != 2)) {
        scan_.refuse(at.kind, at.target, at.position, at.position);
    } else {
        scan_.refuse(at.kind, at.target, 0, solution_.trip(at.target).last());
    }
    ++refusals_;
}

double Recreate::cost_alone(int task, int type) {
    double& cost = alone_[task * work_.rules.size() + type];
    if (!std::isnan(cost)) return cost;
    cost = never;
    if (work_.rules[type].may_serve[task] == 0) return cost;
    const int node = work_.first_node(task);
    const int day = trial_.new_day({type});
    set_day(trial_, day, as_day(work_, type, {&node, 1}));
    trial_modes_.improve_day(day);
    if (trial_.score().is_feasible() &&
        step_.floors.confirms(trial_.trip(trial_.where(task).trip))) {
        cost = trial_.day(day).cost.money;
    }
    trial_.undo();
    return cost;
}

Insertion Recreate::best_new_day(int task, bool heeds_refusals) {
    Insertion best{.kind = Kind::new_day, .node = work_.first_node(task)};
    for (int type = 0; type < std::ssize(work_.rules); ++type) {
        if (solution_.idle_vehicles(type) <= 0) continue;
        const double cost = cost_alone(task, type) + solution_.prices.steering.vehicle;
        if (cost < best.cost &&
            (!heeds_refusals || refusals_ == 0 || !scan_.is_refused(Kind::new_day, type, 0))) {
            best.cost = cost;
            best.target = type;
        }
    }
    return best;
}

void Recreate::apply(const Insertion& at) {
    switch (at.kind) {
        case Kind::in_trip:
            return solution_.insert(at.target, at.position, at.node);
        case Kind::new_trip:
            add_trip(solution_, at.target, at.position, at.node, at.transfer);
            if (work_.uses.traffic) settle(solution_, at.target);
            return;
        case Kind::new_day:
            const int day = solution_.new_day({at.target});
            set_day(solution_, day, as_day(work_, at.target, {&at.node, 1}));
            if (work_.uses.modes) step_.modes.improve_day(day);
    }
}

/// A cut at random leaves room on either side for later steps, but must not cost anything.
void Recreate::cut_between(int earlier, int later) {
    if (earlier < 0 || later < 0) return;
    kernel::Cut cut(solution_, earlier, later);
    const double without_cut = solution_.value();
    const auto is_free = [&] {
        return solution_.value() <= without_cut + 1e-9 * std::abs(without_cut);
    };
    cut.set_at_random(step_.random);
    if (is_free() || (solution_.score().is_feasible() && step_.random.chance(0.1))) return;
    cut.set_without_waiting();
    if (!is_free() && step_.random.chance(0.3)) cut.set_best();
}

}  // namespace rahyab::search
