#include "routing/search/drivers/dense_search.hpp"

#include <algorithm>
#include <cmath>

#include "routing/base/parallel.hpp"
#include "routing/kernel/gate/conversion.hpp"
#include "routing/kernel/gate/gate.hpp"
#include "routing/search/drivers/fleet_size.hpp"
#include "routing/search/drivers/ties.hpp"

namespace rahyab::search {
namespace {

using kernel::Draft;
using model::never;
using model::ViolationKind;

/// The route whose day has to keep further from its deadlines to mend the violation; -1 for none.
int route_at_fault(const model::Problem& problem, const model::Plan& plan,
                   const model::Violation& violation) {
    if (violation.kind == ViolationKind::late || violation.kind == ViolationKind::overtime ||
        violation.kind == ViolationKind::break_missed) {
        return violation.route;
    }
    if (violation.kind != ViolationKind::gap_too_short) return -1;
    const int later = plan.routes[violation.route].calls[violation.call].index;
    for (int task = problem.tasks[later].follows; task >= 0; task = problem.tasks[task].follows) {
        const auto is_it = [&](const model::Call& call) {
            return call.kind == model::CallKind::task && call.index == task;
        };
        for (int route = 0; route < std::ssize(plan.routes); ++route) {
            if (std::ranges::any_of(plan.routes[route].calls, is_it)) return route;
        }
    }
    return -1;
}

class DenseSearch {
public:
    DenseSearch(const model::Problem& problem, const Options& options, const Budget& budget)
        : problem_(problem),
          options_(options),
          budget_(budget),
          threads_(thread_count(options.threads)),
          work_(problem_, threads_),
          team_(work_, options.seed, threads_) {
        const Draft start =
            options.start != nullptr ? draft_of(work_, *options.start) : Draft(work_);
        course_.best = course_.current = team_.build(start);
        if (start.score.is_feasible() && options.start != nullptr) given_rank_ = start.score.rank;
        setup_share_ = budget_.used(0);
    }

    /// A short cycle gives a good plan early and measures the pace. What remains goes to as few
    /// cycles as still gain from their length.
    void run_cycles() {
        if (options_.is_warm)
            return run_cycle(budget_.slice(0, last_share()), {warm_start, 1}, false);
        const double tasks = size();
        run_stage(budget_.portion(0.02).capped(std::llround(100 * tasks)), {0.6, 1});
        if (best().score.missing > 0 && !options_.iterations)
            budget_ = budget_.slice(0, 1 - options_.spare_if_short);
        const double first_share = budget_.used(steps_);
        const double steps_in_all =
            static_cast<double>(steps_) / std::max(first_share - setup_share_, 1e-9);

        const bool has_started_often = multistart(steps_in_all * threads_ / tasks);
        constexpr int most_idle_cycles = 20;
        for (int idle = 0; idle < most_idle_cycles && !is_done(); ++idle) {
            const model::Rank before = best().score.rank;
            const double from = budget_.used(steps_);
            const double cycles =
                std::max(1.0, std::floor((last_share() - from) * steps_in_all / cycle_steps()));
            const double to = from + (last_share() - from) / cycles;
            course_.current = best();
            const double steps_a_task = (to - from) * steps_in_all * threads_ / tasks;
            constexpr double keeps_shape = 0.3;
            const double start =
                has_started_often && cycles == 1 ? keeps_shape : starting_point(steps_a_task);
            run_cycle(budget_.slice(from, to), {start, 1});
            if (best().score.rank.beats(before)) idle = 0;
            if (cycles == 1) break;
        }
    }

    /// Whatever the fleet's size takes of the budget, the cooling gets the rest.
    void run_cycle(const Budget& budget, Stage stage, bool squeezes = true) {
        constexpr int turns = 10;
        const std::int64_t first_step = steps_;
        const auto rest = [&](double share) {
            return budget.slice(std::min(budget.used(steps_ - first_step), 1.0), 1).slice(0, share);
        };
        FleetShrinker shrinker(team_, course_);
        for (int turn = 0; turn < turns && !is_done(); ++turn) {
            if (turn == 0 || turn == 3 || turn == 6)
                steps_ += shrinker.drop_spare_vehicles(rest(0.25), 0.6);
            // A trial that is given up early was cheap, and may only have started from a bad shape.
            if (squeezes && (turn == 1 || (turn <= 3 && shrinker.gave_up_early()))) {
                steps_ += shrinker.squeeze(rest(0.5));
                // Much hotter, and the smaller fleet would lose the shape that makes it fit.
                stage.from = std::max(stage.from, shrinker.reached() - 0.2);
            }
            const double share = 1.0 / (turns - turn);
            run_stage(rest(share), stage.slice(0, share));
            stage = stage.slice(share, 1);
        }
        rescue();
    }

    /// A cycle that ends with a rule bent may still hold a far better plan than any it has seen.
    void rescue() {
        const kernel::Score& score = course_.current.score;
        if (score.is_feasible() || !score.rank.beats(best().score.rank)) return;
        Draft mended = team_.build(course_.current);
        if (mended.score.rank.beats(best().score.rank)) course_.best = std::move(mended);
    }

    void run_stretch(const Stretch& stretch) {
        const Budget budget = budget_.slice(std::min(budget_.used(0), 1.0),
                                            stretch.breaks_ties ? last_share() : search_share());
        const Stage stage{stretch.from, stretch.to};
        const bool ends_cold = stretch.to >= 1;
        // The next round starts from a plan that keeps the rules, so the best of the end is taken.
        const double middle = stretch.saves_vehicles || !ends_cold ? 0.8 : 0;
        if (stretch.saves_vehicles) drain_emptiest_day(team_, course_.current);
        if (middle > 0) run_stage(budget.slice(0, middle), stage.slice(0, middle));
        const Draft earlier_best = best();
        if (!ends_cold) course_.best.reset();
        run_stage(budget.slice(middle, 1), stage.slice(middle, 1));
        if (!course_.best || course_.best->score.rank.compare_work(earlier_best.score.rank) > 0)
            course_.best = earlier_best;
        stop_draining(*course_.best);
    }

    void polish(bool breaks_ties) {
        if (work_.uses.traffic) {
            team_.leader().adopt(best());
            team_.leader().snap_departures();
            course_.best = team_.leader().current().draft();
        }
        if (!breaks_ties || problem_.preferences.tie_allowance == 0 || best().score.vehicles == 0)
            return;
        const model::Rank& rank = best().score.rank;
        double most = rank.objective * (1 + problem_.preferences.tie_allowance);
        // A search never ends with a dearer plan than it was given.
        if (given_rank_ && given_rank_->compare_work(rank) == 0) {
            most = std::min(most, std::max(given_rank_->objective, rank.objective) * (1 + 1e-9));
        }
        course_.best =
            break_ties(team_, best(), most, budget_.from_now(tie_share, least_tie_steps));
    }

    /// Traffic tables only estimate what the evaluator measures. A day that runs late there gets a
    /// margin, more in later rounds, and the search goes on until that day keeps it.
    void make_exact() {
        constexpr int most_rounds = 6;
        for (int round = 0; is_estimated() && round < most_rounds && !budget_.is_stopped();
             ++round) {
            const model::Plan plan = best_plan();
            std::vector<Seconds> margins(plan.routes.size());
            for (const model::Violation& violation :
                 evaluate(problem_, plan, threads_).violations) {
                const int route = route_at_fault(problem_, plan, violation);
                if (route >= 0)
                    margins[route] =
                        max(margins[route], Seconds(1.5 * violation.amount + std::ldexp(2, round)));
            }
            if (std::ranges::count(margins, Seconds()) == std::ssize(margins)) return;
            course_ = {team_.view(best()).draft()};
            for (std::size_t day = 0; day < margins.size(); ++day)
                course_.current.days[day].margin += margins[day];
            const Draft late = course_.current;
            // Mending may cost a vehicle, so the search gets several tries before it comes to that.
            for (int tries = 0; tries < most_rounds && !course_.best; ++tries) {
                if (tries > 0 && budget_.is_overrun()) break;
                run_stage(budget_.from_now(0.005).capped(1000 + 10 * std::ssize(late.tasks)),
                          {0.9, 1});
            }
            if (!course_.best) course_.best = team_.build(late);
        }
    }

    Result outcome() {
        const kernel::Score& score = best().score;
        int missing = score.missing;
        double objective = score.rank.objective;
        const kernel::Solution& solution = team_.view(best());
        for (int task = 0; task < work_.task_count; ++task) {
            if (solution.where(task).trip != kernel::elsewhere) continue;
            work_.is_optional(task) ? objective += problem_.tasks[task].skip_cost : ++missing;
        }
        return {best_plan(), objective, missing, steps_ * threads_};
    }

private:
    static constexpr double tie_share = 0.02;
    static constexpr std::int64_t least_tie_steps = 2000;

    const Draft& best() const { return *course_.best; }

    /// The broad shape of a plan, such as how many trips serve each cluster, sets while it is hot
    /// and never melts again. So several short cycles compete, and the long one refines the winner.
    /// False if there are too few steps for that.
    bool multistart(double steps_a_task) {
        constexpr double share = 0.4;
        // In a large problem, the good and bad luck of its regions even out.
        const double least_steps_a_task = std::max(500.0, 2 * size());
        constexpr double melts_shape = -0.2;
        const auto entries =
            static_cast<int>(std::min(share * steps_a_task / least_steps_a_task, 8.0));
        if (entries < 3) return false;
        const double from = budget_.used(steps_);
        const double length = std::min(share * (last_share() - from) / entries,
                                       cycle_steps() * threads_ / steps_a_task / size());
        for (int entry = 0; entry < entries && !is_done(); ++entry) {
            run_cycle(budget_.slice(from + entry * length, from + (entry + 1) * length),
                      {melts_shape, 1});
        }
        return true;
    }

    double size() const { return std::max(work_.task_count, 10); }
    /// Beyond this many steps, another cycle gains more than a longer one.
    double cycle_steps() const { return 20 * size() * size() + 1000 * size(); }

    model::Plan best_plan() {
        model::Plan plan = plan_of(team_.view(best()));
        if (is_estimated()) kernel::leave_earlier(problem_, plan, threads_);
        return plan;
    }

    void run_stage(const Budget& budget, Stage stage) {
        stage.cost_scale = cost_scale();
        stage.good_enough = options_.target.value_or(-never);
        steps_ += team_.run(course_, budget, stage);
        if (!options_.on_progress || !course_.best) return;
        int served = 0;
        for (const kernel::DayDraft& day : best().days) {
            served += static_cast<int>(
                std::ranges::count_if(day.nodes, [&](int node) { return work_.is_task(node); }));
        }
        options_.on_progress({std::min(budget_.used(steps_), 1.0), best().score.rank.objective,
                              work_.task_count - served});
    }

    /// With few steps for each task, a hot start would melt more than there is time to rebuild.
    static double starting_point(double steps_a_task) {
        return std::clamp(0.1 * std::log10(2000 / std::max(steps_a_task, 1.0)), 0.0, 0.7);
    }

    /// The best plan may be an early, rough one, and the current one is rough while it is hot.
    double cost_scale() {
        const double current = cost_scale_of(team_.view(course_.current));
        return course_.best ? std::min(current, cost_scale_of(team_.view(best()))) : current;
    }

    bool is_estimated() const {
        return problem_.roads->period_starts().size() > 1 || work_.uses.varying_legs();
    }
    double search_share() const { return is_estimated() ? 0.96 : 1; }
    double last_share() const {
        return search_share() - (problem_.preferences.tie_allowance > 0 ? tie_share : 0);
    }

    bool is_done() const {
        return budget_.used(steps_) >= last_share() || best().tasks.empty() ||
               course_.has_reached(options_.target.value_or(-never));
    }

    const model::Problem& problem_;
    const Options& options_;
    Budget budget_;
    int threads_;
    kernel::Workspace work_;
    Team team_;
    Course course_;
    std::optional<model::Rank> given_rank_;
    std::int64_t steps_ = 0;  ///< Of each thread.
    double setup_share_ = 0;
};

}  // namespace

Result search_whole(const model::Problem& problem, const Options& options, const Budget& budget) {
    DenseSearch search(problem, options, budget);
    search.run_cycles();
    search.polish(true);
    search.make_exact();
    return search.outcome();
}

Result search_part(const model::Problem& problem, const Options& options, const Budget& budget,
                   const Stretch& stretch) {
    if (problem.tasks.empty()) return {};
    const Budget::Clock::time_point begin = Budget::Clock::now();
    DenseSearch search(problem, options, budget);
    const std::chrono::duration<double> setup = Budget::Clock::now() - begin;
    search.run_stretch(stretch);
    search.polish(stretch.breaks_ties);
    search.make_exact();
    Result outcome = search.outcome();
    outcome.setup_seconds = setup.count();
    return outcome;
}

}  // namespace rahyab::search
