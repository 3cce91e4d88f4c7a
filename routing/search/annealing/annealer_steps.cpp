// The annealer's steps: where to ruin, how to rebuild, and what to accept.
#include <algorithm>
#include <cmath>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/timetable.hpp"
#include "routing/search/annealing/annealer.hpp"

namespace rahyab::search {
namespace {

using kernel::Score;
using kernel::Trip;
using model::never;

// In units of the cost scale.
constexpr double gain_from_modes = 2;
constexpr double gain_from_traffic = 1;

}  // namespace

void Annealer::begin(double cost_scale) {
    ruin_.measure_trips();
    cooling_.begin(solution_, cost_scale, goal_.caps_lateness_price);
}

void Annealer::run_batch(double progress, double pace) {
    if (solution_.tasks().empty()) return;
    cooling_.advance(progress, pace);
    for (int count = 0; count < batch_size; ++count) step();
}

void Annealer::step() {
    // While work is missing, bent rules would let more in than could ever be served.
    const bool is_complete = solution_.score().missing == 0;
    cooling_.set_prices(solution_.prices,
                        (is_complete && !goal_.most_objective) || !solution_.score().is_feasible());
    step_.floors.is_strict = !is_complete;

    const int seed = ruin_.worse_placed_near(choose_seed());
    const double leniency = cooling_.temperature() * step_.neighbours.sparseness[seed] * luck();
    const double threshold = solution_.value() + leniency;
    if (work_.levels.is_weighted && !is_complete && !goal_.most_objective) {
        constexpr double share = 0.3;
        spare_worth_ = -share * work_.levels.mean_worth * cooling_.temperature() /
                       cooling_.cost_scale() * std::log(1 - step_.random.uniform());
    }
    gather_absent(seed);
    constexpr int handful = 8;
    bool is_taken = false;
    if (work_.task_count <= handful && !work_.uses.turns && step_.random.chance(0.25)) {
        is_taken = scramble(seed) && is_acceptable(threshold);
    } else {
        std::span<const TaskString> strings;
        if (reshape(seed, leniency)) strings = ruin_.choose_strings(seed);
        is_taken = rebuild(strings, threshold) && finish(threshold);
    }
    is_taken ? keep() : solution_.undo();
    cooling_.count(solution_.score());
}

/// What a step may lose, in temperatures. In a large problem or among windows, a rare large loss
/// takes longer to mend than it is worth, so it varies less.
double Annealer::luck() {
    constexpr double steady_luck = 1.3;
    constexpr int many_tasks = 100;
    const double steadiness = work_.task_count >= many_tasks ? 1 : step_.neighbours.rigidity;
    return std::lerp(-std::log(1 - step_.random.uniform()), steady_luck, 0.9 * steadiness);
}

/// May reshape the days around the seed. True if strings of tasks are then to be removed there.
bool Annealer::reshape(int seed, double leniency) {
    Random& random = step_.random;
    // Whole trips change hands at little or no cost, which is all that breaking ties may spend.
    const bool moves_work =
        goal_.most_objective && random.chance(goal_.steering.unevenness > 0 ? 0.8 : 0.3);
    // Work that changes vehicles in one piece falls apart if the new one may serve little of it.
    const double reshaping_share = std::lerp(0.45, 0.12, step_.neighbours.choosiness);
    bool is_reshaped = false;
    if (solution_.is_served(seed) && (moves_work || random.chance(reshaping_share))) {
        const double most_loss = leniency + 0.6 * cooling_.cost_scale();
        is_reshaped = moves_work  ? reshape_.move_work(seed)
                      : is_scout_ ? reshape_.cross(seed, most_loss)
                                  : reshape_.apply(seed, most_loss);
        if (is_reshaped && solution_.score().undrivable_days > 0) step_.modes.improve_edits(1);
    }
    if (moves_work && random.chance(0.9)) return false;
    return !is_reshaped || !solution_.score().is_feasible() || random.chance(0.5);
}

/// Small problems need more noise than large ones to reach every arrangement.
double Annealer::blink_rate() {
    return step_.random.chance(0.05) ? 0.25 : 0.005;
}

/// A rehearsal bends rules, and weighs no work that is left out.
bool Annealer::may_rehearse() const {
    return rehearsal_ && solution_.kept_score().missing == 0 && !goal_.most_objective &&
           solution_.score().undrivable_days == 0;
}

/// Removes the strings and inserts all loose tasks. False as soon as the step is bound to be
/// rejected.
bool Annealer::rebuild(std::span<const TaskString> strings, double threshold) {
    Random& random = step_.random;
    // The other steps find what a rehearsal does not look for, such as new trips and far places.
    constexpr double rehearsed_share = 0.98;
    if (may_rehearse() && !strings.empty() && random.chance(rehearsed_share)) {
        // A step that is made costs as much as several that are not, so it must be more promising.
        constexpr double likely_share = 0.27;
        const double room = threshold - solution_.value() + likely_share * polishing_gain();
        const Rehearsal::Outcome outcome = rehearsal_->run(strings, room, blink_rate());
        if (outcome != Rehearsal::Outcome::unfit) return outcome == Rehearsal::Outcome::made;
    }
    ruin_.remove(strings);
    const std::vector<int>& days = solution_.edited_days();
    if (work_.rules.size() > 1 && !days.empty() && random.chance(0.1))
        vehicles_.enlarge(days[random.below(days.size())]);
    // Among windows, the best place for a break may be far from where it was.
    if (work_.uses.breaks && work_.uses.task_windows && random.chance(0.3)) lift_breaks(solution_);
    return solution_.score().undrivable_days == 0 && reinsert(threshold);
}

/// The task, a neighbour, or any task on a neighbour's trip, since room can be made anywhere on it.
int Annealer::task_around(int task) {
    constexpr std::size_t nearest = 10;
    Random& random = step_.random;
    const auto& neighbours = step_.neighbours.of(task);
    if (neighbours.empty() || random.chance(0.3)) return task;
    const int near = neighbours[random.below(std::min(nearest, neighbours.size()))];
    if (!solution_.is_served(near) || random.chance(0.5)) return near;
    const Trip& trip = solution_.trip(solution_.where(near).trip);
    return trip.visits[1 + random.below(trip.tasks())].task;
}

int Annealer::choose_seed() {
    Random& random = step_.random;
    const auto any_of = [&](const std::vector<int>& tasks) {
        return tasks[random.below(tasks.size())];
    };
    if (solution_.score().missing > 0 && random.chance(0.3))
        return any_of(solution_.absent_tasks());
    if (!focus_.empty() && random.chance(0.9)) {
        const int near = task_around(any_of(focus_));
        if (step_.where_own(near).trip != kernel::elsewhere) return near;
    }
    // Staying in one area for a while keeps its rows of the tables in the cache.
    constexpr int fits_cache = 200;
    constexpr int area_size = 30;
    const double moves_on = std::clamp(35 / static_cast<double>(work_.nodes.size()), 0.01, 0.035);
    if (work_.task_count > fits_cache && !random.chance(moves_on)) {
        const int near = step_.neighbours.of(area_)[random.below(area_size)];
        if (step_.where_own(near).trip != kernel::elsewhere) return near;
    }
    area_ = any_of(own_tasks_);
    return area_;
}

/// Trying every absent task in every step would be slow when many cannot be served.
void Annealer::gather_absent(int seed) {
    const std::vector<int>& all = solution_.absent_tasks();
    std::vector<int>& loose = step_.loose;
    loose.clear();
    constexpr int few = 8;
    if (all.size() <= few) {
        loose.assign(all.begin(), all.end());
    } else {
        const auto most = static_cast<std::size_t>(
            step_.random.between(few, work_.uses.optional_tasks ? 20 : few));
        const int anywhere = all[step_.random.below(all.size())];
        loose.push_back(anywhere);
        const auto take = [&](int task) {
            if (solution_.where(task).trip == kernel::absent && task != anywhere)
                loose.push_back(task);
        };
        take(seed);
        for (const int neighbour : step_.neighbours.of(seed)) {
            if (loose.size() >= most) break;
            take(neighbour);
        }
    }
    were_absent_.assign(loose.begin(), loose.end());
    for (const int task : were_absent_) {
        if (!work_.is_optional(task)) absence_price_[task] += cooling_.absence_growth();
    }
}

/// False as soon as the step is bound to be rejected.
bool Annealer::reinsert(double threshold) {
    Random& random = step_.random;
    std::vector<int>& loose = step_.loose;
    const bool is_complete = solution_.kept_score().missing == 0;
    ScanOptions options{.blink_rate = blink_rate(), .is_thorough = false};
    // A place that fits by estimate alone must not spoil every step that would let more work in.
    options.is_checked =
        !is_complete && solution_.prices.lateness == kernel::forbidden && random.chance(0.2);
    // An optional task may pay only together with its neighbours, so some steps overpay for it.
    const double greed =
        work_.uses.optional_tasks && random.chance(0.5) ? 1 / (1 - random.uniform()) : 1;

    options.may_enlarge = vehicles_.has_sizes() && solution_.prices.overload != kernel::forbidden &&
                          random.chance(0.7);
    if (options.may_enlarge && random.chance(0.5)) vehicles_.fit_edited_days();
    recreate_.sort(loose);
    std::size_t next = 0;
    if (!loose.empty() && random.chance(0.01) && recreate_.insert_apart(loose[0])) ++next;

    double hope = polishing_gain() + (work_.rules.size() > 1 ? vehicles_.possible_saving() : 0);
    for (std::size_t at = next; at < loose.size() && work_.uses.optional_tasks; ++at) {
        if (work_.is_optional(loose[at])) hope += skip_price(loose[at]);
    }
    // A new day starts with the vehicle that is cheapest for one task, which is seldom the best for
    // more.
    const bool enlarges = work_.rules.size() > 1 && random.chance(0.02);
    const bool wants_vehicles_out =
        solution_.score().rank.idle_vehicles + solution_.kept_score().rank.idle_vehicles > 0;
    const bool may_give_up = is_complete && goal_.steering.unevenness == 0 && !wants_vehicles_out;
    for (; next < loose.size(); ++next) {
        const int task = loose[next];
        if (next + 1 < loose.size()) prefetch(loose[next + 1]);
        const double room =
            may_give_up ? threshold + hope - solution_.value() + waiting_cost() : never;
        if (!work_.is_optional(task)) {
            const int vehicles = solution_.score().vehicles;
            if (!recreate_.insert(task, options, room) && is_complete) return false;
            if (options.may_enlarge) vehicles_.make_room_for(task);
            if (enlarges && solution_.score().vehicles > vehicles) {
                const double before = solution_.value();
                vehicles_.enlarge(solution_.trip(solution_.where(task).trip).day);
                hope += solution_.value() - before;
            }
            continue;
        }
        const double skip_cost = skip_price(task);
        if (room < 0) return false;
        recreate_.insert(task, options, greed * skip_cost);
        hope -= skip_cost;
    }
    if (greed > 1) drop_what_does_not_pay();
    return true;
}

/// Scans and modes only estimate breaks, gaps and overtime, so they can hide a plan for good. Among
/// a handful of tasks, chance finds it.
bool Annealer::scramble(int seed) {
    ruin_.remove(ruin_.choose_strings(seed));
    if (solution_.score().undrivable_days > 0) return false;
    step_.random.shuffle(step_.loose);
    for (const int task : step_.loose) {
        if (step_.random.chance(0.8)) recreate_.insert_anywhere(task);
        if (solution_.score().undrivable_days > 0) return false;
    }
    for (const int day : solution_.edited_days()) {
        step_.modes.improve_day(day);
        for (int tries = 0; tries < 3; ++tries) step_.modes.try_at_random(day, step_.random);
    }
    return true;
}

void Annealer::prefetch(int task) const {
    for (const int node : work_.nodes_of(task)) work_.rules.front().legs->prefetch_around(node);
}

/// What finish() may still win back by better modes and in other traffic.
double Annealer::polishing_gain() const {
    return cooling_.cost_scale() * ((work_.uses.modes ? gain_from_modes : 0) +
                                    (work_.uses.traffic ? gain_from_traffic : 0));
}

double Annealer::skip_price(int task) const {
    return (1 + solution_.prices.skipping) * work_.problem.tasks[task].skip_cost;
}

/// A ruin turns working time into waiting, which the insertions then win back.
double Annealer::waiting_cost() const {
    if (!work_.uses.day_length) return 0;
    double cost = 0;
    for (const int index : solution_.edited_days()) {
        const kernel::Day& day = solution_.day(index);
        if (day.trips.empty()) continue;
        cost += day.times.waiting.value *
                (work_.rules[day.type].standing_price + goal_.steering.waiting);
    }
    return cost;
}

void Annealer::drop_what_does_not_pay() {
    for (const int task : step_.loose) {
        if (!work_.is_optional(task) || !solution_.is_served(task)) continue;
        const auto [index, at] = solution_.where(task);
        const Trip& trip = solution_.trip(index);
        const kernel::Legs& legs = *work_.rules[trip.type].legs;
        const kernel::Leg direct =
            legs.at(legs.cell(trip.visits[at - 1].node, trip.visits[at + 1].node),
                    Seconds(trip.visits[at].hour));
        const double saving = trip.visits[at].leg.cost + trip.visits[at + 1].leg.cost - direct.cost;
        if (saving <= skip_price(task) || trip.tasks() == 1) continue;
        dropped_.clear();
        solution_.remove(index, at, at + 1, dropped_);
    }
}

/// Polishes the step and makes it exact, for as long as it can still be accepted.
bool Annealer::finish(double threshold) {
    // How many visits on either side of an edit get their modes chosen anew.
    constexpr int quick_reach = 2;
    constexpr int full_reach = 20;
    if (!solution_.has_changed()) return false;
    vehicles_.fit_edited_days();
    if (is_scout_ && !solution_.has_same_trips()) return false;
    if (work_.uses.modes) {
        if (!passes(threshold + gain_from_modes * cooling_.cost_scale())) return false;
        step_.modes.improve_edits(quick_reach);
        if (!solution_.has_changed()) return false;
    }
    if (!passes(threshold + (work_.uses.traffic ? gain_from_traffic * cooling_.cost_scale() : 0)))
        return false;
    step_.modes.improve_edits(full_reach);
    settle_edits(solution_);
    return is_acceptable(threshold);
}

/// For a solution whose days are settled.
bool Annealer::is_acceptable(double threshold) {
    if (!passes(threshold) ||
        solution_.score().rank.objective > goal_.most_objective.value_or(never))
        return false;
    return !work_.uses.floors || std::ranges::all_of(solution_.edited_trips(), [&](int index) {
        return solution_.trip(index).day < 0 || step_.floors.confirms(solution_.trip(index));
    });
}

/// Tasks of unequal worth could otherwise only be exchanged one way, and the search would stall.
bool Annealer::is_small_loss(const Score& score, const Score& before) const {
    if (!work_.levels.is_weighted || goal_.most_objective || before.missing == 0 ||
        score.missing > before.missing || score.rank.idle_vehicles > before.rank.idle_vehicles) {
        return false;
    }
    const auto [now, then] = std::ranges::mismatch(score.rank.left_out, before.rank.left_out);
    return static_cast<double>(*now - *then) <= spare_worth_ &&
           std::equal(now + 1, score.rank.left_out.end(), then + 1);
}

bool Annealer::passes(double threshold) const {
    const Score& score = solution_.score();
    const Score& before = solution_.kept_score();
    std::strong_ordering work = score.rank.compare_work(before.rank);
    if (work > 0 && is_small_loss(score, before)) work = std::strong_ordering::equal;
    if (score.undrivable_days > 0 || work > 0) return false;
    if (solution_.prices.overload == kernel::forbidden && !score.is_feasible()) return false;
    if (work < 0) return true;
    double value = solution_.value();
    // A vehicle that is saved by running late is hard to get back, so that gains nothing here.
    if (score.lateness > before.lateness)
        value += std::max(0.0, before.fixed_costs - score.fixed_costs);
    if (score.missing > 0 && cooling_.absence_growth() > 0) {
        for (const int task : were_absent_) value -= absence_price_[task];
        for (const int task : step_.loose)
            value += solution_.is_served(task) ? 0 : absence_price_[task];
    }
    return value < threshold;
}

void Annealer::keep() {
    solution_.keep();
    const Score& score = solution_.score();
    if (!score.is_feasible() || (has_best_ && !goal_.prefers(score, best_.score))) return;
    solution_.save(best_);
    has_best_ = true;
}

}  // namespace rahyab::search
