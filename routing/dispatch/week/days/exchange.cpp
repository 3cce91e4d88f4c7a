#include "routing/dispatch/week/days/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/dispatch/week/days/districts.hpp"
#include "routing/dispatch/week/days/sketch.hpp"
#include "routing/kernel/tables/spatial.hpp"

namespace rahyab::dispatch {
namespace {

using model::never;

class Exchange {
public:
    Exchange(const Week& week, const Survey& survey, const Strain& strain,
             const std::vector<model::Evaluation>& evaluations, const search::Options& options,
             WeekPlan& plan)
        : week_(week),
          facts_(survey.chores),
          strain_(strain),
          threads_(options.threads),
          random_(options.seed),
          patterns_(plan.patterns),
          load_(estimate(survey, patterns_)),
          tasks_(week.days.size(), std::vector<std::vector<int>>(facts_.size())),
          mates_(facts_.size()) {
        for (std::size_t day = 0; day < week.days.size(); ++day) {
            sketches_.emplace_back(week.days[day], patterns_, plan.plans[day], evaluations[day]);
            const std::vector<int>& chore_of = week.days[day].chore_of;
            for (int task = 0; task < std::ssize(chore_of); ++task) {
                tasks_[day][chore_of[task]].push_back(task);
            }
        }
        for (int chore = 0; chore < std::ssize(facts_); ++chore) {
            for (const int mate : facts_[chore].mates) {
                mates_[chore].push_back(mate);
                mates_[mate].push_back(chore);
            }
        }
        set_prices(evaluations);
    }

    /// Region by region, so that the tables stay small however large the city is.
    void run(const search::Budget& budget) {
        std::vector<model::Point> points;
        std::vector<double> tasks(facts_.size());
        double all_tasks = 0;
        for (std::size_t chore = 0; chore < facts_.size(); ++chore) {
            points.push_back(facts_[chore].point);
            for (const auto& day : tasks_) {
                tasks[chore] = std::max(tasks[chore], static_cast<double>(day[chore].size()));
            }
            all_tasks += tasks[chore];
        }
        constexpr double tasks_a_region = 300;
        const std::vector<std::vector<int>> regions = kernel::split_evenly(
            points, tasks, static_cast<int>(std::ceil(all_tasks / tasks_a_region)),
            random_.uniform(0, std::numbers::pi));
        const auto count = static_cast<double>(regions.size());
        for (int region = 0; region < std::ssize(regions) && budget.used(0) < 1; ++region) {
            improve(regions[region], budget.portion(1 / count));
        }
    }

    std::vector<model::Plan> plans() const {
        std::vector<model::Plan> plans;
        plans.reserve(sketches_.size());
        for (const Sketch& sketch : sketches_) plans.push_back(sketch.plan());
        return plans;
    }

private:
    void set_prices(const std::vector<model::Evaluation>& evaluations) {
        double cost = 0;
        double need = 0;
        std::vector<double> legs;
        for (std::size_t day = 0; day < evaluations.size(); ++day) {
            cost += evaluations[day].totals.cost;
            need += strain_.need(load_, week_.days[day].number);
            for (const model::RouteResult& route : evaluations[day].routes) {
                for (const model::CallResult& call : route.calls) {
                    legs.push_back(call.approach.cost + call.service.cost);
                }
            }
        }
        if (legs.empty() || need == 0) return;
        std::ranges::sort(legs);
        leg_cost_ = legs[legs.size() / 2];
        vehicle_day_cost_ = cost / need;
    }

    void improve(const std::vector<int>& region, const search::Budget& budget) {
        std::vector<int> movable;
        std::vector<model::Point> points;
        for (const int chore : region) {
            if (week_.choices[chore].size() < 2) continue;
            movable.push_back(chore);
            points.push_back(facts_[chore].point);
        }
        if (movable.empty()) return;
        parallel_for(sketches_.size(), threads_, [&](std::size_t day, int) {
            std::vector<int> tasks;
            for (const int chore : region) {
                tasks.insert(tasks.end(), tasks_[day][chore].begin(), tasks_[day][chore].end());
            }
            if (!tasks.empty()) sketches_[day].focus_on(tasks, 1);
        });
        constexpr int reach = 24;
        const std::vector<std::vector<int>> nearest = nearest_points(points, reach);
        constexpr int steps_a_chore = 100;
        const search::Budget own = budget.capped(steps_a_chore * std::ssize(movable));
        std::vector<int> cluster;
        constexpr double first_heat = 0.3;  // In legs.
        constexpr double cooling = 0.05;
        for (std::int64_t step = 0;; ++step) {
            const double used = own.used(step);
            if (used >= 1) break;
            const int seed = random_.below(movable.size());
            const int size = random_.between(1, random_.between(1, 10));
            cluster.assign(1, movable[seed]);
            for (const int other : nearest[seed]) {
                if (std::ssize(cluster) == size) break;
                if (facts_[movable[other]].kind == facts_[cluster.front()].kind)
                    cluster.push_back(movable[other]);
            }
            try_move(cluster, first_heat * leg_cost_ * std::pow(cooling, used));
        }
    }

    double apart_cost(int chore) const {
        constexpr double legs_a_mate = 0.1;
        const auto is_apart = [&](int mate) { return patterns_[mate] != patterns_[chore]; };
        return legs_a_mate * leg_cost_ *
               static_cast<double>(std::ranges::count_if(mates_[chore], is_apart));
    }

    /// Edits the routes of the days on which the chore's visit goes, or stays with another amount.
    double leave_days(int chore, Pattern before) {
        double added = 0;
        for (std::size_t day = 0; day < sketches_.size() && added < never; ++day) {
            const int weekday = week_.days[day].number;
            const int gathered = days_gathered(patterns_[chore], weekday);
            if (!before[weekday] || gathered == days_gathered(before, weekday)) continue;
            for (const int task : tasks_[day][chore]) {
                added += gathered == 0 ? sketches_[day].remove(task)
                                       : sketches_[day].regather(task, gathered);
            }
        }
        return added;
    }

    double join_days(int chore, Pattern before) {
        double added = 0;
        for (std::size_t day = 0; day < sketches_.size() && added < never; ++day) {
            const int weekday = week_.days[day].number;
            const int gathered = days_gathered(patterns_[chore], weekday);
            if (before[weekday] || gathered == 0) continue;
            for (const int task : tasks_[day][chore])
                added += sketches_[day].insert(task, gathered);
        }
        return added;
    }

    /// The chores, which are of one kind, all get the same days.
    void try_move(std::vector<int>& cluster, double temperature) {
        const std::vector<Pattern>& choices = week_.choices[cluster.front()];
        const Pattern wanted = choices[random_.below(choices.size())];
        std::erase_if(cluster, [&](int chore) { return patterns_[chore] == wanted; });
        random_.shuffle(cluster);
        Workload load = load_;
        std::vector<Pattern> before;
        double added = 0;
        double in_routes = 0;
        for (const int chore : cluster) {
            added -= apart_cost(chore);
            before.push_back(std::exchange(patterns_[chore], wanted));
            added += apart_cost(chore);
            load.add(facts_[chore], before.back(), -1);
            load.add(facts_[chore], wanted);
            in_routes += leave_days(chore, before.back());
        }
        added += vehicle_day_cost_ * (strain_.price(load) - strain_.price(load_));
        const double most = -temperature * std::log(1 - random_.uniform());
        for (std::size_t at = 0; at < cluster.size() && added + in_routes < most; ++at) {
            in_routes += join_days(cluster[at], before[at]);
        }
        if (added + in_routes < most && std::ranges::all_of(sketches_, &Sketch::edits_fit)) {
            for (Sketch& sketch : sketches_) sketch.keep_edits();
            load_ = load;
            return;
        }
        for (Sketch& sketch : sketches_) sketch.undo_edits();
        for (std::size_t at = 0; at < cluster.size(); ++at) patterns_[cluster[at]] = before[at];
    }

    const Week& week_;
    const std::vector<ChoreFacts>& facts_;
    const Strain& strain_;
    int threads_;
    Random random_;
    std::vector<Pattern>& patterns_;
    Workload load_;
    std::vector<Sketch> sketches_;                      ///< By day.
    std::vector<std::vector<std::vector<int>>> tasks_;  ///< By day and chore.
    std::vector<std::vector<int>> mates_;               ///< By chore, in both directions.
    double leg_cost_ = 0;
    double vehicle_day_cost_ = 0;
};

}  // namespace

void exchange_days(const Week& week, const Survey& survey, const Strain& strain,
                   const std::vector<model::Evaluation>& evaluations,
                   const search::Options& options, WeekPlan& plan) {
    Exchange exchange(week, survey, strain, evaluations, options, plan);
    exchange.run(search::Budget(options));
    plan.plans = exchange.plans();
}

}  // namespace rahyab::dispatch
