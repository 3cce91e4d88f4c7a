#include "routing/dispatch/week/week_search.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <numeric>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/dispatch/week/crews.hpp"
#include "routing/dispatch/week/districts.hpp"
#include "routing/dispatch/week/exchange.hpp"
#include "routing/dispatch/week/twins.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::dispatch {
namespace {

/// Of the whole effort, that of the longest round.
constexpr double main_share = 0.52;

/// One search of the days.
struct Round {
    double share = 0;  ///< Of the whole effort.
    bool keeps_crews = false;
    bool is_warm = false;
    bool is_for_busiest = false;  ///< The other days stay as they are.
};

/// A week with the evaluator's word on each day.
struct Judged {
    WeekPlan plan;
    std::vector<model::Evaluation> evaluations;
    /// By priority, the worth of the required tasks in no route.
    std::map<int, std::int64_t, std::greater<>> missing;
    int unserved = 0;
    int fleet = 0;
    double objective = 0;
    double cost_of_a_visit = 0;  ///< Its driving.
    double cost_of_a_route = 0;
};

/// A day's work in vehicle days, that which is left out included.
double time_taken(const model::Problem& problem, const model::Plan& plan,
                  const model::Evaluation& evaluation) {
    double time = 0;
    for (std::size_t route = 0; route < plan.routes.size(); ++route) {
        time += evaluation.routes[route].totals.seconds /
                working_seconds(problem.vehicle_types[plan.routes[route].vehicle_type]);
    }
    const double served = std::max(evaluation.totals.tasks, 1);
    return time * (1 + static_cast<double>(evaluation.unserved.size()) / served);
}

Judged judge(const Week& week, WeekPlan plan, int threads) {
    Judged judged{std::move(plan)};
    model::Totals totals;
    double routes = 0;
    double driving_cost = 0;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        const search::Part due =
            due_on(week.days[day], judged.plan.patterns, judged.plan.plans[day]);
        const model::Evaluation& evaluation =
            judged.evaluations.emplace_back(evaluate(due.problem, due.plan, threads));
        for (const int index : evaluation.unserved) {
            const model::Task& task = due.problem.tasks[index];
            if (task.skip_cost == model::never) judged.missing[task.priority] += task.worth;
        }
        for (const model::RouteResult& route : evaluation.routes) {
            ++routes;
            for (const model::CallResult& call : route.calls) {
                driving_cost += call.approach.cost + call.service.cost;
            }
        }
        judged.unserved += static_cast<int>(evaluation.unserved.size());
        judged.objective += evaluation.objective();
        totals += evaluation.totals;
    }
    const std::vector<int> fleet = fleet_needed(week, judged.plan);
    judged.fleet = std::reduce(fleet.begin(), fleet.end());
    judged.cost_of_a_visit = driving_cost / std::max(totals.tasks, 1);
    judged.cost_of_a_route = totals.cost / std::max(routes, 1.0);
    return judged;
}

class WeekSearch {
public:
    WeekSearch(const Week& week, const search::Options& options)
        : week_(week),
          options_(options),
          threads_(thread_count(options.threads)),
          random_(options.seed),
          facts_(survey(week, threads_)),
          strain_(week),
          has_choice_(
              std::ranges::any_of(week.choices, [](const auto& own) { return own.size() > 1; })) {}

    WeekPlan run() {
        if (has_choice_) {
            // Only real routes tell how many vehicles the days need, and so how uneven they may be.
            start_anew({.share = 0.03});
            calibrate();
        }
        if (!has_choice_ || !is_stopped()) start_anew({.share = 0.15});
        if (!is_stopped()) settle_districts();
        if (!is_stopped()) press_busiest();
        if (!is_stopped()) refine();
        share_routes();
        return now_.plan;
    }

private:
    void start_anew(const Round& round) {
        now_.plan = {draw_districts(week_, facts_, strain_, random_.next(), threads_),
                     std::vector<model::Plan>(week_.days.size())};
        search_days(round);
    }

    void settle_districts() {
        const Judged before = now_;
        calibrate();
        if (has_choice_) {
            redraw_districts(week_, facts_, strain_, random_.next(), now_.plan.patterns);
        }
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            for (std::size_t earlier = 0; earlier < day; ++earlier) {
                if (!are_twins(week_, now_.plan, earlier, day)) continue;
                now_.plan.plans[day] = borrow_routes(week_, now_.plan, earlier, day);
                break;
            }
        }
        search_days({.share = main_share, .keeps_crews = true});
        fall_back_on(before);
    }

    /// Where a few days keep the fleet one larger than it might be, they get all threads for a
    /// while.
    void press_busiest() {
        calibrate();
        std::size_t busiest = 0;
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            if (std::ssize(now_.plan.plans[day].routes) < now_.fleet) continue;
            if (!may_spare_vehicle(day)) return;
            ++busiest;
        }
        if (busiest == 0 || 2 * busiest > week_.days.size()) return;
        search_days({.share = 0.17, .keeps_crews = true, .is_for_busiest = true});
    }

    void refine() {
        const Judged before = now_;
        if (has_choice_) {
            calibrate();
            search::Options options = limits(0.05);
            // Its steps are far cheaper than a search's, and serve all days at once.
            if (options.iterations) *options.iterations *= 10 * std::ssize(week_.days);
            exchange_days(week_, facts_, strain_, now_.evaluations, options, now_.plan);
        }
        search_days({.share = 1 - spent_, .keeps_crews = true, .is_warm = true});
        fall_back_on(before);
    }

    /// A day takes over a twin's routes as they are, if they suit it about as well as its own.
    void share_routes() {
        constexpr double allowance = 0.005;
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            for (std::size_t earlier = 0; earlier < day; ++earlier) {
                if (!are_twins(week_, now_.plan, earlier, day)) continue;
                model::Plan plan = borrow_routes(week_, now_.plan, earlier, day);
                const search::Part due = due_on(week_.days[day], now_.plan.patterns, plan);
                const model::Evaluation borrowed = evaluate(due.problem, due.plan, threads_);
                model::Rank own = rank_of(due.problem, now_.evaluations[day]);
                own.objective *= 1 + allowance;
                if (!borrowed.feasible() || own.beats(rank_of(due.problem, borrowed))) continue;
                now_.plan.plans[day] = std::move(plan);
                break;
            }
        }
    }

    bool is_stopped() const { return options_.stop != nullptr && *options_.stop; }

    double elapsed() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
    }

    /// For this share of the whole effort, out of what is left.
    search::Options limits(double share) {
        search::Options own{.seed = random_.next(), .threads = threads_, .stop = options_.stop};
        if (options_.seconds) {
            const double left = std::max(*options_.seconds - elapsed(), 0.0);
            own.seconds = left * std::min(1.0, share / (1 - spent_));
        }
        if (options_.iterations) {
            own.iterations = std::llround(share * static_cast<double>(*options_.iterations));
        }
        return own;
    }

    void calibrate() {
        ByWeekday real_time{};
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            real_time[week_.days[day].number] =
                time_taken(week_.days[day].problem, now_.plan.plans[day], now_.evaluations[day]);
        }
        strain_.calibrate(estimate(facts_, now_.plan.patterns), real_time);
    }

    /// A vehicle that only the busiest days need is owned all week, and those days share its price.
    /// Optional work would be dropped for that price, which is no real one.
    void price_vehicles(std::size_t day, CrewWishes& wishes) const {
        const auto is_optional = [](const model::Task& task) {
            return task.skip_cost < model::never;
        };
        if (std::ranges::none_of(week_.days[day].problem.tasks, is_optional)) {
            const auto days = static_cast<double>(week_.days.size());
            wishes.spare_price = owning_share * days * now_.cost_of_a_route;
        }
        const std::vector<model::Plan>& plans = now_.plan.plans;
        for (int type = 0; type < std::ssize(wishes.fleet); ++type) {
            const auto is_busiest = [&](const model::Plan& plan) {
                return std::ranges::count(plan.routes, type, &model::Route::vehicle_type) ==
                       wishes.fleet[type];
            };
            const auto busiest = static_cast<double>(std::ranges::count_if(plans, is_busiest));
            wishes.crew_prices.push_back(is_busiest(plans[day]) ? wishes.spare_price / busiest : 0);
        }
    }

    /// Whether the day needs the whole fleet, though its work would about fit one vehicle fewer.
    bool may_spare_vehicle(std::size_t day) const {
        const auto routes = static_cast<int>(now_.plan.plans[day].routes.size());
        const int weekday = week_.days[day].number;
        constexpr double likely_gain = 1.04;
        return routes >= now_.fleet && strain_.need(estimate(facts_, now_.plan.patterns),
                                                    weekday) <= likely_gain * (routes - 1);
    }

    model::Plan search_day(std::size_t day, const Round& round, const Roster& roster,
                           const std::vector<Crew>& usual, search::Options options) const {
        const Weekday& weekday = week_.days[day];
        search::Part due = due_on(weekday, now_.plan.patterns, now_.plan.plans[day]);
        if (!round.keeps_crews) return {due.in_whole(search::solve(due.problem, options))};

        // Of the driving for one visit, what it is worth that the usual crew makes it.
        constexpr double stranger_share = 0.1;
        CrewWishes wishes{.fleet = fleet_needed(week_, now_.plan),
                          .of_route = roster[day],
                          .penalty = stranger_share * now_.cost_of_a_visit};
        for (const int task : due.tasks) wishes.of_task.push_back(usual[weekday.chore_of[task]]);
        price_vehicles(day, wishes);
        if (!round.is_warm && may_spare_vehicle(day)) {
            // Trips pass freely only between vehicles of one type, and the fleet comes first.
            for (std::size_t type = 0; type < wishes.fleet.size(); ++type) {
                due.problem.vehicle_types[type].fixed_cost += wishes.crew_prices[type];
            }
            options.start = &due.plan;
            return {due.in_whole(search::solve(due.problem, options))};
        }
        options.is_warm = round.is_warm;
        return {due.in_whole(search_with_crews(due.problem, due.plan, wishes, options))};
    }

    /// The days run side by side, each on threads of its own.
    void search_days(const Round& round) {
        std::vector<std::size_t> days;  // Those to search.
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            const search::Part due =
                due_on(week_.days[day], now_.plan.patterns, now_.plan.plans[day]);
            now_.plan.plans[day].routes = due.in_whole(due.plan);
            if (round.is_for_busiest ? may_spare_vehicle(day) : !due.tasks.empty())
                days.push_back(day);
        }
        const Roster roster = name_crews(week_, now_.plan);
        const std::vector<Crew> usual = usual_crews(week_, now_.plan, roster);
        const search::Options whole = limits(round.share);
        const double ends = elapsed() + whole.seconds.value_or(0);
        WeekPlan next = now_.plan;
        const int count = static_cast<int>(days.size());
        for (int first = 0; first < count; first += threads_) {
            const int together = std::min(threads_, count - first);
            search::Options options = whole;
            options.threads = threads_ / together;
            if (options.iterations && round.is_for_busiest) {
                options.iterations =
                    *options.iterations * std::ssize(week_.days) / count / options.threads;
            }
            if (options.seconds) {
                options.seconds = std::max(ends - elapsed(), 1e-3) * together / (count - first);
            }
            parallel_for(together, together, [&](std::size_t index, int) {
                const std::size_t day = days[first + index];
                search::Options own = options;
                own.on_progress = [&](const search::Progress& progress) {
                    if (progress.is_cut_short && round.share >= main_share) is_cut_short_ = true;
                };
                next.plans[day] = search_day(day, round, roster, usual, own);
            });
            report(spent_ + round.share * (first + together) / count);
        }
        now_ = judge(week_, std::move(next), threads_);
        spent_ += round.share;
    }

    /// Even days and steady crews may cost a little, but no work and no vehicle.
    void fall_back_on(const Judged& earlier) {
        constexpr double allowance = 1.05;
        if (std::tuple(earlier.missing, earlier.fleet, allowance * earlier.objective) <
            std::tuple(now_.missing, now_.fleet, now_.objective)) {
            now_ = earlier;
        }
    }

    void report(double share) const {
        if (!options_.on_progress || now_.evaluations.empty()) return;
        options_.on_progress({std::min(share, 1.0), now_.objective, now_.unserved, is_cut_short_});
    }

    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    const Week& week_;
    const search::Options& options_;
    int threads_;
    Random random_;
    std::vector<ChoreFacts> facts_;
    Strain strain_;
    bool has_choice_;
    Judged now_;
    std::atomic<bool> is_cut_short_ = false;
    double spent_ = 0;  ///< The share of the effort.
};

}  // namespace

WeekPlan plan_week(const Week& week, const search::Options& options) {
    return WeekSearch(week, options).run();
}

}  // namespace rahyab::dispatch
