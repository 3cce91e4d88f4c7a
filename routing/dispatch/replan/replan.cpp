#include "routing/dispatch/replan/replan.hpp"

#include <algorithm>
#include <chrono>
#include <functional>
#include <set>
#include <tuple>

#include "routing/dispatch/replan/head_start.hpp"
#include "routing/dispatch/replan/placing.hpp"
#include "routing/dispatch/replan/remainder.hpp"
#include "routing/kernel/gate/gate.hpp"
#include "routing/model/ranking.hpp"
#include "routing/search/drivers/partition.hpp"

namespace rahyab::dispatch {
namespace {

using model::Plan;
using model::Route;

class Replanner {
public:
    Replanner(const model::Problem& problem, const std::vector<EarlierDay>& days,
              const std::vector<RedrivenDay>& redriven, Keep keep, const search::Options& options)
        : problem_(problem),
          days_(days),
          redriven_(redriven),
          keep_(keep),
          options_(options),
          prices_(move_prices(problem, redriven)),
          holds_(problem, days, keep, prices_),
          is_frozen_(problem.vehicle_types.size()),
          plan_(plan_of(redriven)) {}

    Plan run() {
        freeze_locked_days();
        if (!is_settled()) {
            focus_on_broken_rules();
            get_head_start();
            search_on();
            if (release_left_out()) search_on();
            try_for_stranded([&](int task) { return holds_.insist_on(task); });
            try_for_stranded([&](int task) { return release_day(holds_.day_of(task)); });
            restore_unchanged_days();
        }
        kernel::pass_gate(problem_, plan_, {options_.threads});
        std::vector<std::size_t> place(problem_.vehicle_types.size(), days_.size());
        for (std::size_t day = 0; day < days_.size(); ++day) {
            if (days_[day].type() != missing_vehicle) place[days_[day].type()] = day;
        }
        std::ranges::stable_sort(plan_.routes, {},
                                 [&](const Route& route) { return place[route.vehicle_type]; });
        return std::move(plan_);
    }

private:
    int day_count() const { return static_cast<int>(days_.size()); }
    bool is_intact(int day) const {
        return redriven_[day].is_legal() && days_[day].unplaced.empty();
    }

    const Route* route_of(int day) const {
        const auto found = std::ranges::find(plan_.routes, days_[day].type(), &Route::vehicle_type);
        return found == plan_.routes.end() ? nullptr : &*found;
    }

    static void set_route(Route route, Plan& plan) {
        std::erase_if(plan.routes,
                      [&](const Route& one) { return one.vehicle_type == route.vehicle_type; });
        if (!route.calls.empty()) plan.routes.push_back(std::move(route));
    }

    void freeze_locked_days() {
        for (int day = 0; day < day_count(); ++day) {
            if (!days_[day].is_locked || days_[day].type() == missing_vehicle) continue;
            is_frozen_[days_[day].type()] = true;
            if (!is_intact(day)) set_route(mend_in_order(problem_, days_[day]), plan_);
            release_day(day);  // What it cannot keep is for the others.
        }
    }

    /// Whether a search could change nothing that may be changed.
    bool is_settled() const {
        if (keep_ != Keep::order || !search::absent_tasks(problem_, plan_).empty()) return false;
        for (int day = 0; day < day_count(); ++day) {
            const bool may_change = !is_intact(day) || days_[day].has_lost_work;
            if (may_change && !days_[day].is_locked) return false;
        }
        return true;
    }

    void focus_on_broken_rules() {
        for (const RedrivenDay& day : redriven_) {
            for (const model::Violation& violation : day.violations) {
                int call = violation.call;
                while (call >= 0 && day.route.calls[call].kind != model::CallKind::task) --call;
                if (call >= 0) focus_.insert(day.route.calls[call].index);
            }
        }
    }

    void get_head_start() {
        hand_over_trips(problem_, days_, redriven_, is_frozen_, options_.threads, plan_);
        const std::vector<int> absent = search::absent_tasks(problem_, plan_);
        focus_.insert(absent.begin(), absent.end());
        if (!options_.seconds && !options_.iterations)
            options_.iterations = usual_steps(std::ssize(absent));
        if (keep_ == Keep::most)
            make_room_nearby(problem_, holds_, is_frozen_, options_.threads, plan_);
    }

    std::int64_t usual_steps(std::int64_t absent) const {
        constexpr std::int64_t least_steps = 3000;
        constexpr std::int64_t steps_an_absent_task = 60;
        constexpr std::int64_t steps_a_broken_task = 10;
        std::int64_t broken = 0;
        for (const RedrivenDay& day : redriven_) {
            if (!day.is_legal()) broken += day.result.totals.tasks;
        }
        return least_steps + std::ssize(problem_.tasks) + steps_an_absent_task * absent +
               steps_a_broken_task * broken;
    }

    void search_on() {
        // Most edits need one search, so it gets most of the time.
        constexpr double share = 0.7;
        do {
            for (const int task : search::absent_tasks(problem_, plan_)) focus_.insert(task);
            model::Problem tied = holds_.tied_problem();
            for (const int task : focus_) tied.tasks[task].is_in_focus = true;
            search::Options options = options_;
            const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
            if (options.seconds)
                options.seconds = share * std::max(*options.seconds - spent.count(), 0.0);
            plan_ = plan_remainder(std::move(tied), plan_, is_frozen_, options);
        } while (freeze_lost_days());
    }

    /// The search's tables may find a day late that the evaluator finds on time. Such a day is put
    /// back and left alone, unless its work gave way to a higher priority.
    bool freeze_lost_days() {
        const model::PriorityLevels levels(problem_);
        const auto urgency = [&](int task) {
            const int level = levels.of_task[task];
            return level == model::PriorityLevels::optional ? 0 : levels.count - level;
        };
        bool has_frozen = false;
        for (const int task : search::absent_tasks(problem_, plan_)) {
            const int day = holds_.day_of(task);
            if (!holds_.is_firm(task) || !is_intact(day) || is_frozen_[days_[day].type()]) continue;
            const auto displaces = [&](int other) {
                return holds_.day_of(other) != day && urgency(other) > urgency(task);
            };
            const Route* route = route_of(day);
            if (route != nullptr && std::ranges::any_of(tasks_on(*route), displaces)) continue;
            set_route(redriven_[day].route, plan_);
            is_frozen_[days_[day].type()] = has_frozen = true;
        }
        return has_frozen;
    }

    bool release(const std::vector<int>& tasks) {
        bool has_released = false;
        for (const int task : tasks) has_released |= holds_.release(task);
        return has_released;
    }
    bool release_left_out() { return release(search::absent_tasks(problem_, plan_)); }
    bool release_day(int day) { return release(days_[day].all_tasks()); }

    /// The required tasks that have lost their place and found no other.
    std::vector<int> stranded() const {
        std::vector<int> tasks = search::absent_tasks(problem_, plan_);
        std::erase_if(tasks, [&](int task) {
            return holds_.day_of(task) < 0 || problem_.tasks[task].skip_cost != model::never;
        });
        return tasks;
    }

    /// Such a task may still fit if others of its day make way. `loosen` changes the holds to that
    /// end and says whether it did; it is all taken back unless more is then served.
    void try_for_stranded(const std::function<bool(int task)>& loosen) {
        const std::vector<int> tasks = stranded();
        auto before = std::tuple(plan_, holds_, is_frozen_);
        bool has_loosened = false;
        for (const int task : tasks) {
            const int type = days_[holds_.day_of(task)].type();
            if (type != missing_vehicle && !is_frozen_[type]) has_loosened |= loosen(task);
        }
        if (!has_loosened) return;
        const model::Rank earlier_rank = rank();
        search_on();
        if (release_left_out()) search_on();
        if (stranded().size() >= tasks.size() || rank().compare_work(earlier_rank) >= 0)
            std::tie(plan_, holds_, is_frozen_) = std::move(before);
    }

    model::Rank rank() const {
        return rank_of(problem_, evaluate(problem_, plan_, options_.threads));
    }

    /// Whether the vehicle has its old work, and the search's route for it gains too little.
    bool should_restore(int day, const model::Evaluation& evaluation) const {
        constexpr double real_saving = 0.02;
        const Route* route = route_of(day);
        if (route == nullptr || !is_intact(day) || is_frozen_[days_[day].type()]) return false;
        std::vector<int> now = tasks_on(*route);
        std::vector<int> before = days_[day].ordered_tasks();
        std::ranges::sort(now);
        std::ranges::sort(before);
        if (now != before) return false;
        if (keep_ == Keep::order && !days_[day].has_lost_work) return true;

        const model::Totals& old = redriven_[day].result.totals;
        const model::Totals& found = evaluation.routes[route - plan_.routes.data()].totals;
        const double running = old.cost - problem_.vehicle_types[days_[day].type()].fixed_cost;
        return old.cost + old.penalty - found.cost - found.penalty <= real_saving * running;
    }

    void restore_unchanged_days() {
        const model::Evaluation evaluation = evaluate(problem_, plan_, options_.threads);
        std::vector<int> unchanged;
        for (int day = 0; day < day_count(); ++day) {
            if (should_restore(day, evaluation)) unchanged.push_back(day);
        }
        if (restore(unchanged)) return;
        for (const int day : unchanged) restore({day});
    }

    /// False, and nothing changes, if that cuts the gap to a visit on another vehicle.
    bool restore(const std::vector<int>& days) {
        Plan trial = plan_;
        for (const int day : days) set_route(redriven_[day].route, trial);
        const bool has_gaps = std::ranges::any_of(
            problem_.tasks, [](const model::Task& task) { return task.follows >= 0; });
        if (has_gaps && !evaluate(problem_, trial, options_.threads).feasible()) return false;
        plan_ = std::move(trial);
        return true;
    }

    const model::Problem& problem_;
    const std::vector<EarlierDay>& days_;
    const std::vector<RedrivenDay>& redriven_;
    Keep keep_;
    search::Options options_;
    MovePrices prices_;
    Holds holds_;
    std::vector<bool> is_frozen_;  ///< By vehicle type.
    Plan plan_;
    std::set<int> focus_;  ///< The tasks that have had no place, or at which a rule broke.
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

}  // namespace

Plan replan(const model::Problem& problem, const std::vector<EarlierDay>& days,
            const std::vector<RedrivenDay>& redriven, Keep keep, const search::Options& options) {
    return Replanner(problem, days, redriven, keep, options).run();
}

}  // namespace rahyab::dispatch
