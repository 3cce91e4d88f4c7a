#include "routing/dispatch/week/week_search.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/dispatch/week/crews.hpp"
#include "routing/dispatch/week/districts.hpp"
#include "routing/dispatch/week/exchange.hpp"
#include "routing/model/ranking.hpp"
#include "routing/dispatch/week/tune.hpp"

namespace rahyab::dispatch {
namespace {

/// One search of every day.
struct Round {
    double share = 0;  ///< Of the whole effort.
    bool keeps_crews = false;
    bool is_warm = false;
};

/// A week with the evaluator's word on each day.
struct Judged {
    WeekPlan plan;
    std::vector<model::Evaluation> evaluations;
    int missing = 0;  ///< Required tasks in no route.
    int unserved = 0;
    int fleet = 0;
    double objective = 0;
};

class WeekSearch {
public:
    WeekSearch(const Week& week, const search::Options& options)
        : week_(week),
          options_(options),
          threads_(thread_count(options.threads)),
          random_(options.seed),
          facts_(survey(week, threads_)),
          strain_(week) {}

    WeekPlan run() {
        const bool has_choice = std::ranges::any_of(
            week_.choices, [](const std::vector<Pattern>& own) { return own.size() > 1; });
        TRACE("surveyed %.2f\n", elapsed());
        now_.plan = {draw_districts(week_, facts_, strain_, random_.next(), threads_),
                     std::vector<model::Plan>(week_.days.size())};
        TRACE("drawn %.2f\n", elapsed());
        search_days({.share = TUNE(R1, 0.15)});
        if (is_stopped()) return now_.plan;
        const Judged first = now_;
        if (has_choice && TUNE(REDRAW, 1)) {
            calibrate();
            redraw_districts(week_, facts_, strain_, random_.next(), now_.plan.patterns);
        }
        search_days({.share = TUNE(R2, 0.5), .keeps_crews = TUNE(CREW2, 1) > 0});
        fall_back_on(first);
        const int rounds = TUNE(ROUNDS, 1);
        const double last = 1 - spent_;
        for (int round = 0; round < rounds && !is_stopped(); ++round) {
            const Judged second = now_;
            if (has_choice && TUNE(EXCH, 1)) {
                calibrate();
                exchange_days(week_, facts_, strain_, now_.evaluations, limits(0.15), now_.plan);
            }
            search_days({.share = last / rounds, .keeps_crews = TUNE(CREW3, 1) > 0, .is_warm = TUNE(WARM, 1) > 0});
            fall_back_on(second);
        }
        return now_.plan;
    }

private:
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

    /// What a day's work takes in vehicle days, that which is left out included.
    static double time_taken(const model::Problem& problem, const model::Plan& plan,
                             const model::Evaluation& evaluation) {
        double time = 0;
        for (std::size_t route = 0; route < plan.routes.size(); ++route) {
            time += evaluation.routes[route].totals.seconds /
                    working_seconds(problem.vehicle_types[plan.routes[route].vehicle_type]);
        }
        const double served = std::max(evaluation.totals.tasks, 1);
        return time * (1 + static_cast<double>(evaluation.unserved.size()) / served);
    }

    void calibrate() {
        ByWeekday real_time{};
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            real_time[week_.days[day].number] =
                time_taken(week_.days[day].problem, now_.plan.plans[day], now_.evaluations[day]);
        }
        strain_.calibrate(estimate(facts_, now_.plan.patterns), real_time);
    }

    /// What the last round paid for each task and for each vehicle that it sent out.
    std::pair<double, double> usual_costs() const {
        double running = 0;
        double all = 0;
        double tasks = 0;
        double routes = 0;
        for (const model::Evaluation& day : now_.evaluations) {
            for (const model::RouteResult& route : day.routes) {
                for (const model::CallResult& call : route.calls) {
                    running += call.approach.cost + call.service.cost;
                }
            }
            all += day.totals.cost;
            tasks += day.totals.tasks;
            routes += static_cast<double>(day.routes.size());
        }
        return {running / std::max(tasks, 1.0), all / std::max(routes, 1.0)};
    }

    /// A vehicle that only the busiest days need is owned all week, and those days share its price.
    /// Optional work would be dropped for that price, which is no real one.
    void price_vehicles(std::size_t day, CrewWishes& wishes) const {
        const auto is_optional = [](const model::Task& task) {
            return task.skip_cost < model::never;
        };
        const bool has_optional = std::ranges::any_of(week_.days[day].problem.tasks, is_optional);
        const auto days = static_cast<double>(week_.days.size());
        wishes.spare_price = has_optional ? 0 : TUNE(OWN, 1) * owning_share * days * usual_costs().second;
        for (int type = 0; type < std::ssize(wishes.fleet); ++type) {
            const auto is_busiest = [&](const model::Plan& plan) {
                return std::ranges::count(plan.routes, type, &model::Route::vehicle_type) ==
                       wishes.fleet[type];
            };
            const auto busiest = static_cast<double>(std::ranges::count_if(now_.plan.plans, is_busiest));
            wishes.crew_prices.push_back(is_busiest(now_.plan.plans[day]) ? wishes.spare_price / busiest : 0);
        }
    }

    model::Plan search_day(std::size_t day, const Round& round, const Roster& roster,
                           const std::vector<Crew>& usual, search::Options options) const {
        const Weekday& weekday = week_.days[day];
        const model::Plan& before = now_.plan.plans[day];
        search::Part part = due_on(weekday, now_.plan.patterns, before);
        options.is_warm = round.is_warm;
        if (!round.keeps_crews) {
            options.start = part.plan.routes.empty() ? nullptr : &part.plan;
            return {part.in_whole(search::solve(part.problem, options))};
        }
        const double stranger_share = TUNE(STRANGER, 0.1);
        CrewWishes wishes{.fleet = fleet_needed(week_, now_.plan),
                          .of_route = roster[day],
                          .penalty = stranger_share * usual_costs().first};
        price_vehicles(day, wishes);
        for (const int task : part.tasks) wishes.of_task.push_back(usual[weekday.chore_of[task]]);
        return {part.in_whole(search_with_crews(part.problem, part.plan, wishes, options))};
    }

    /// The days run side by side, each on threads of its own.
    void search_days(const Round& round) {
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            const search::Part part =
                due_on(week_.days[day], now_.plan.patterns, now_.plan.plans[day]);
            now_.plan.plans[day].routes = part.in_whole(part.plan);
        }
        const Roster roster = name_crews(week_, now_.plan);
        const std::vector<Crew> usual = usual_crews(week_, now_.plan, roster);
        const int days = static_cast<int>(week_.days.size());
        const search::Options whole = limits(round.share);
        const double ends = elapsed() + whole.seconds.value_or(0);
        std::vector<model::Plan> plans(days);
        for (int first = 0; first < days; first += threads_) {
            const int together = std::min(threads_, days - first);
            search::Options options = whole;
            options.threads = threads_ / together;
            if (options.seconds) {
                options.seconds = std::max(ends - elapsed(), 1e-3) * together / (days - first);
            }
            parallel_for(together, together, [&](std::size_t index, int) {
                plans[first + index] = search_day(first + index, round, roster, usual, options);
            });
            report(spent_ + round.share * (first + together) / days);
        }
        now_.plan.plans = std::move(plans);
        spent_ += round.share;
        judge();
    }

    void judge() {
        now_ = {std::move(now_.plan)};
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            const search::Part part =
                due_on(week_.days[day], now_.plan.patterns, now_.plan.plans[day]);
            const model::Evaluation& evaluation =
                now_.evaluations.emplace_back(evaluate(part.problem, part.plan, threads_));
            for (const int task : evaluation.unserved) {
                if (part.problem.tasks[task].skip_cost == model::never) ++now_.missing;
            }
            now_.unserved += static_cast<int>(evaluation.unserved.size());
            now_.objective += evaluation.objective();
            TRACE(" %zu/%.2f/%zu", part.plan.routes.size(), time_taken(part.problem, part.plan, evaluation), part.tasks.size());
        }
        const std::vector<int> fleet = fleet_needed(week_, now_.plan);
        now_.fleet = std::reduce(fleet.begin(), fleet.end());
        double km = 0; for (auto& e : now_.evaluations) km += e.totals.metres / 1000;
        TRACE("  obj %.1f km %.1f missing %d at %.1f s\n", now_.objective, km, now_.missing, elapsed());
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
        if (options_.on_progress) options_.on_progress({share, now_.objective, now_.unserved});
    }

    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    const Week& week_;
    const search::Options& options_;
    int threads_;
    Random random_;
    std::vector<ChoreFacts> facts_;
    Strain strain_;
    Judged now_;
    double spent_ = 0;  ///< The share of the effort.
};

}  // namespace

WeekPlan plan_week(const Week& week, const search::Options& options) {
    return WeekSearch(week, options).run();
}

}  // namespace rahyab::dispatch
