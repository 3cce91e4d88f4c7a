#include "routing/search/step/annealer.hpp"

#include <algorithm>
#include <cmath>

#include "routing/kernel/spatial.hpp"

namespace rahyab::search {
namespace {

using model::never;

constexpr int steps_between_checks = 16;

// The first and the last temperature of a cycle, in units of the cost scale.
constexpr double hot = 1.0;
constexpr double cold = 0.03;

/// The share of steps that try a larger change before, or in place of, the ruin.
constexpr double reshape_rate = 0.4;
/// The share of steps that start a new trip or vehicle whatever it costs.
constexpr double apart_rate = 0.01;

double running_cost(const Workspace& work, const Tour& tour) {
    return tour.tasks == 0 ? 0 : tour.cost - work.fleets[tour.type].type->fixed_cost;
}

}  // namespace

double cost_scale_of(const Workspace& work, const Solution& solution) {
    double all_links = 0;
    double inner_links = 0;
    double tasks = 0;
    for (const Tour& tour : solution.tours) {
        tasks += tour.tasks;
        for (int at = 1; at < tour.size(); ++at) {
            all_links += tour.visits[at].cost;
            if (work.is_task(tour.visits[at - 1].stop) && work.is_task(tour.visits[at].stop)) {
                inner_links += tour.visits[at].cost;
            }
        }
    }
    // Steps mostly change links between tasks, but long hauls make room on a trip worth more.
    const double scale =
        std::sqrt(std::max(inner_links, all_links / 20) * all_links) / std::max(tasks, 1.0);
    return std::max(scale, 1e-9);
}

Annealer::Annealer(const Workspace& work, std::uint64_t seed)
    : work_(work),
      random_(seed),
      current_(work),
      change_(work, current_),
      modes_(work),
      floors_(work),
      ruin_(work, change_, floors_, random_),
      reshape_(work, change_, ruin_, modes_, random_),
      recreate_(work, change_, modes_, floors_, random_),
      absence_price_(work.task_count) {}

void Annealer::adopt(const Solution& solution) {
    current_ = solution;
    best_.reset();
    remember_if_best();
}

void Annealer::build() {
    for (int tour = 0; tour < std::ssize(current_.tours); ++tour) ruin_.shed(tour, loose_);
    change_.keep();
    std::erase_if(current_.tasks, [&](int task) {
        return current_.tour_of[task] == absent && !recreate_.is_possible(task);
    });
    current_.recount(work_);

    floors_.is_strict = true;
    order_for_building();
    for (const int task : loose_) {
        recreate_.insert(task, {}, work_.problem.tasks[task].skip_cost);
        if (change_.score().is_feasible()) {
            change_.keep();
        } else {
            change_.undo();
        }
    }
    for (Tour& tour : current_.tours) modes_.improve(current_.windows, tour);
    current_.recount(work_);
    best_ = current_;
}

/// In a random order, a vehicle's day fills with tasks from all over a city before the next vehicle
/// pays, and a large plan takes long to recover. Along a curve, each trip starts out compact.
void Annealer::order_for_building() {
    constexpr std::size_t many = 300;
    loose_ = current_.absent_tasks;
    if (!work_.uses.trips || work_.uses.priorities || work_.uses.task_windows ||
        loose_.size() < many) {
        recreate_.sort(loose_);
        return;
    }
    loose_ = spatial_order(work_.problem.tasks);
    std::erase_if(loose_, [&](int task) { return current_.tour_of[task] != absent; });
}

bool Annealer::retire_vehicle() {
    int smallest = -1;
    int working = 0;
    for (int index = 0; index < std::ssize(current_.tours); ++index) {
        const Tour& tour = current_.tours[index];
        working += tour.tasks > 0 ? 1 : 0;
        if (tour.tasks == 0 || work_.fleets[tour.type].type->fixed_cost <= 0) continue;
        if (smallest < 0 || tour.tasks < current_.tours[smallest].tasks) smallest = index;
    }
    if (smallest < 0 || working < 2) return false;
    ruin_.remove_range(smallest, 1, current_.tours[smallest].size(), loose_);
    change_.keep();
    std::ranges::fill(current_.idle_vehicles, 0);
    build();
    return true;
}

void Annealer::snap_departures() {
    for (int index = 0; index < std::ssize(current_.tours); ++index) {
        const Fleet& fleet = work_.fleets[current_.tours[index].type];
        if (current_.tours[index].tasks == 0 || !fleet.type->may_leave_late) continue;
        // The earliest of equally good departures wins.
        for (const LegCosts::Period& period : fleet.legs->periods() | std::views::reverse) {
            Tour& tour = change_.edit(index);
            const double leave = std::max(period.start, fleet.type->shift.open);
            const bool is_earlier = leave < tour.earliest_leave;
            tour.earliest_leave = leave;
            refresh(work_, current_.windows, tour);
            const Score score = change_.score();
            if (score.is_drivable &&
                (is_earlier ? !current_.score.beats(score) : score.beats(current_.score))) {
                change_.keep();
            } else {
                change_.undo();
            }
        }
    }
}

std::int64_t Annealer::run(const Budget& budget, const Stage& stage, double good_enough) {
    if (current_.tasks.empty()) return 0;
    current_.recount(work_);
    ruin_.measure_trips();
    for (std::int64_t steps = 0;; steps += steps_between_checks) {
        const double used = budget.used(steps);
        const bool is_done = best_ && best_->score.missing == 0 && best_->score.cost <= good_enough;
        if (used >= 1 || is_done) return steps;
        cool(stage.from + (stage.to - stage.from) * std::max(used, 0.0), stage.cost_scale);
        for (int count = 0; count < steps_between_checks; ++count) step();
    }
}

void Annealer::cool(double progress, double cost_scale) {
    // The last steps only descend, to the bottom of the valley that the walk has settled in.
    constexpr double quench = 0.03;
    cost_scale_ = cost_scale;
    temperature_ = cost_scale * hot * std::pow(cold / hot, progress) *
                   std::clamp((1 - progress) / quench, 1e-3, 1.0);

    // Broken rules help the walk along, but it has to end without them.
    constexpr double lenient_until = 0.8;
    constexpr double absence_growth = 0.02;
    absence_step_ = progress < lenient_until ? cost_scale * absence_growth : 0;
    adapt_overload_price(std::max(0.0, 1 - progress / lenient_until));
}

/// Overloaded trips are a short cut between full ones. Their price follows how many there are.
void Annealer::adapt_overload_price(double leniency) {
    constexpr double share_of_trips = 0.015;
    constexpr double rate = 1.002;
    // Any cheaper, and a whole trip is worth dissolving into the others.
    constexpr double least_in_trip_costs = 3;
    double cost = 0;
    double trips = 0;
    for (const Tour& tour : current_.tours) {
        cost += running_cost(work_, tour);
        trips += static_cast<double>(tour.trips.size());
    }
    const double trip_cost = std::max(cost / std::max(trips, 1.0), cost_scale_);
    if (overload_price_ == 0) overload_price_ = 10 * trip_cost;
    const double wanted = 0.5 + share_of_trips * trips * leniency;
    overload_price_ *= overloaded_tours_ > wanted * steps_between_checks ? rate : 1 / rate;
    overload_price_ = std::clamp(overload_price_, trip_cost * least_in_trip_costs, trip_cost * 1e4);
    overloaded_tours_ = 0;
}

void Annealer::step() {
    const int seed = choose_seed();
    const double leniency =
        -temperature_ * work_.sparseness[seed] * std::log(1 - random_.uniform());
    const double threshold = value_of(current_.score) + leniency;
    loose_.clear();
    gather_absent(seed);
    const bool is_reshaped = current_.tour_of[seed] >= 0 && random_.chance(reshape_rate) &&
                             reshape_.apply(seed, leniency + cost_scale_ / 2, loose_);
    if (!is_reshaped || !change_.score().is_feasible() || random_.chance(0.5)) {
        ruin_.remove_strings(seed, loose_);
    }

    bool is_kept = reinsert(threshold);
    if (is_kept) {
        for (const int tour : change_.edited())
            modes_.improve(current_.windows, change_.edit(tour));
        is_kept = accepts(change_.score(), threshold);
    }
    if (is_kept) {
        change_.keep();
        remember_if_best();
    } else {
        change_.undo();
    }
    overloaded_tours_ += current_.score.overloaded_tours;
}

int Annealer::choose_seed() {
    const auto any_of = [&](const std::vector<int>& tasks) {
        return tasks[random_.below(tasks.size())];
    };
    if (current_.score.missing >= 1 && random_.chance(0.3)) return any_of(current_.absent_tasks);
    // Staying in one area for a while keeps its rows of the tables in the cache.
    constexpr int fits_cache = 200;
    constexpr int area_size = 30;
    const double moves_on = std::clamp(100.0 / static_cast<double>(work_.nodes.size()), 0.015, 0.1);
    if (work_.task_count > fits_cache && !random_.chance(moves_on)) {
        const int near = work_.neighbours(area_)[random_.below(area_size)];
        if (current_.tour_of[near] != elsewhere) return near;
    }
    area_ = any_of(current_.tasks);
    return area_;
}

/// Trying every absent task in every step would be slow when many cannot be served.
void Annealer::gather_absent(int seed) {
    constexpr std::size_t most = 8;
    const std::vector<int>& all = current_.absent_tasks;
    if (all.size() <= most) {
        loose_ = all;
    } else {
        const auto take = [&](int task) {
            if (current_.tour_of[task] == absent &&
                std::ranges::find(loose_, task) == loose_.end()) {
                loose_.push_back(task);
            }
        };
        take(seed);
        take(all[random_.below(all.size())]);
        for (const int neighbour : work_.neighbours(seed)) {
            if (loose_.size() < most) take(neighbour);
        }
    }
    were_absent_ = loose_;
}

/// False as soon as the step is bound to be rejected.
bool Annealer::reinsert(double most_cost) {
    const bool is_complete = current_.score.missing < 1;

    // Small problems need more noise than large ones to reach every arrangement.
    const double blink_rate = random_.chance(0.05) ? 0.25 : 0.01;
    const Leeway leeway{is_complete ? overload_price_ : never, blink_rate, false};
    // An optional task may pay only together with its neighbours, so some steps ignore its price.
    const bool heeds_skip_costs = work_.uses.optional_tasks && random_.chance(0.7);
    floors_.is_strict = !is_complete;

    recreate_.sort(loose_);
    std::size_t next = 0;
    if (!loose_.empty() && random_.chance(apart_rate) && recreate_.insert_apart(loose_[0])) ++next;

    // Choosing modes afterwards can still save a little, and leaving out a task saves its price.
    const Score ruined = change_.score();
    const bool may_give_up = current_.score.missing == 0 && !work_.uses.optional_tasks &&
                             !work_.uses.varying_legs && !work_.uses.gaps && ruined.is_drivable;
    double room = may_give_up ? most_cost - value_of(ruined) : never;
    if (work_.uses.modes) room += 5 * cost_scale_;
    for (; next < loose_.size(); ++next) {
        const int task = loose_[next];
        const double bound = heeds_skip_costs ? work_.problem.tasks[task].skip_cost : room;
        const double cost = recreate_.insert(task, leeway, bound);
        if (cost != never) {
            room -= cost;
        } else if (is_complete && work_.importance[task] > 0) {
            return false;
        }
    }
    return true;
}

bool Annealer::accepts(const Score& score, double threshold) {
    const Score& before = current_.score;
    if (!score.is_drivable || score.missing > before.missing) return false;
    if (score.overloaded_tours > 0 && before.missing > 0) return false;
    if (score.missing == before.missing) {
        double value = value_of(score);
        if (score.missing >= 1 && absence_step_ > 0) {
            for (const int task : were_absent_) {
                if (work_.importance[task] > 0) absence_price_[task] += absence_step_;
                value -= absence_price_[task];
            }
            for (const int task : loose_) {
                if (current_.tour_of[task] == absent) value += absence_price_[task];
            }
        }
        if (value >= threshold) return false;
    }
    return !work_.uses.floors || std::ranges::all_of(change_.edited(), [&](int tour) {
        return floors_.confirms(current_.tours[tour]);
    });
}

double Annealer::value_of(const Score& score) const {
    return score.cost + overload_price_ * score.overload;
}

void Annealer::remember_if_best() {
    if (current_.score.is_feasible() && (!best_ || current_.score.beats(best_->score)))
        best_ = current_;
}

}  // namespace rahyab::search
