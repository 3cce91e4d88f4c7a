#include "routing/search/drivers/dense_search.hpp"

#include <algorithm>
#include <cmath>

#include "routing/base/parallel.hpp"
#include "routing/kernel/conversion.hpp"
#include "routing/search/drivers/team.hpp"
#include "routing/search/drivers/tighten.hpp"

namespace rahyab::search {
namespace {

using model::never;

class DenseSearch {
public:
    DenseSearch(const model::Problem& problem, const Options& options, const Budget& budget)
        : given_(problem),
          problem_(problem),
          options_(options),
          budget_(budget),
          threads_(thread_count(options.threads)),
          work_(problem_, threads_),
          team_(work_, options.seed, threads_) {
        team_.build(options.start != nullptr ? solution_of(work_, *options.start)
                                             : Solution(work_));
        setup_share_ = budget_.used(0);
    }

    /// A short cycle gives a good plan early and measures the pace. What remains goes to as few
    /// cycles as still gain from their length.
    void run_cycles() {
        const double tasks = size();
        run_stage(budget_.portion(0.02).capped(std::llround(100 * tasks)), {0.6, 1}, 1);
        const double first_share = budget_.used(steps_);
        const double steps_in_all =
            static_cast<double>(steps_) / std::max(first_share - setup_share_, 1e-9);

        const bool has_raced = race(steps_in_all * threads_ / tasks);
        constexpr int most_idle_cycles = 20;
        for (int idle = 0; idle < most_idle_cycles && !is_done(); ++idle) {
            const Score before = team_.best().score;
            const double from = budget_.used(steps_);
            const double cycles =
                std::max(1.0, std::floor((last_share() - from) * steps_in_all / cycle_steps()));
            const double to = from + (last_share() - from) / cycles;
            team_.return_to_best();
            const double steps_a_task = (to - from) * steps_in_all * threads_ / tasks;
            constexpr double keeps_shape = 0.3;
            const double start =
                has_raced && cycles == 1 ? keeps_shape : starting_point(steps_a_task);
            run_cycle(budget_.slice(from, to), {start, 1});
            if (team_.best().score.beats(before)) idle = 0;
            if (cycles == 1) break;
        }
    }

    void run_cycle(const Budget& budget, Stage stage) {
        constexpr int turns = 10;
        const int epochs = threads_ > 1 ? 6 : 2;
        for (int turn = 0; turn < turns && !is_done(); ++turn) {
            const double from = static_cast<double>(turn) / turns;
            const double to = static_cast<double>(turn + 1) / turns;
            Budget rest = budget.slice(from, to);
            if (turn == 0 || turn == 3 || turn == 6) {
                // A rough plan hides more slack than a polished one.
                const double slack = turn == 0 ? 0.2 : 0.08;
                const std::int64_t steps =
                    team_.shrink_fleet(rest, {0.6, 0.6, cost_scale()}, slack);
                steps_ += steps;
                if (steps > 0) rest = rest.slice(std::min(rest.used(steps), 1.0), 1);
            }
            run_stage(rest, stage.slice(from, to), epochs);
        }
    }

    /// Traffic tables only estimate what the evaluator measures, so a plan that runs late there
    /// gets tighter limits and is mended.
    void make_exact() {
        if (is_estimated()) team_.snap_departures();
        constexpr int most_rounds = 6;
        for (int round = 0; is_estimated() && round < most_rounds; ++round) {
            const model::Plan plan = plan_for(team_.best());
            if (!tighten(problem_, given_, plan, round, threads_)) return;
            team_.build(solution_of(work_, plan));
            const auto steps = 5 * static_cast<std::int64_t>(work_.task_count);
            run_stage(budget_.portion(0.02).capped(steps), {0.9, 1}, 1);
        }
    }

    Outcome outcome(bool prefers_current) const {
        const Solution& current = team_.current();
        const bool takes_current = prefers_current && !is_estimated() &&
                                   current.score.is_feasible() &&
                                   current.score.missing <= team_.best().score.missing;
        const Solution& solution = takes_current ? current : team_.best();
        Score score = solution.score;
        for (int task = 0; task < work_.task_count; ++task) {
            if (solution.tour_of[task] == elsewhere) score.missing += work_.importance[task];
        }
        return {plan_for(solution), score};
    }

private:
    /// The broad shape of a plan, such as how many trips serve each cluster, sets while it is hot
    /// and never melts again. So several short cycles compete, and the long one refines the winner.
    /// False if there are too few steps for that.
    bool race(double steps_a_task) {
        constexpr double share = 0.4;
        constexpr double least_steps_a_task = 500;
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

    model::Plan plan_for(const Solution& solution) const {
        model::Plan plan = plan_of(work_, solution);
        if (is_estimated()) leave_earlier(given_, plan, threads_);
        return plan;
    }

    void run_stage(const Budget& budget, Stage stage, int epochs) {
        stage.cost_scale = cost_scale();
        for (int epoch = 0; epoch < epochs; ++epoch) {
            const double from = static_cast<double>(epoch) / epochs;
            const double to = static_cast<double>(epoch + 1) / epochs;
            steps_ += team_.run(budget.slice(from, to), stage.slice(from, to),
                                options_.target.value_or(-never));
        }
        if (!options_.on_progress) return;
        const Solution& best = team_.best();
        const auto unserved =
            work_.task_count - std::ssize(best.tasks) + std::ssize(best.absent_tasks);
        options_.on_progress(
            {std::min(budget_.used(steps_), 1.0), best.score.cost, static_cast<int>(unserved)});
    }

    /// With few steps for each task, a hot start would melt more than there is time to rebuild.
    static double starting_point(double steps_a_task) {
        return std::clamp(0.1 * std::log10(2000 / std::max(steps_a_task, 1.0)), 0.0, 0.7);
    }

    double cost_scale() const { return cost_scale_of(work_, team_.best()); }

    bool is_estimated() const {
        return problem_.roads->period_starts().size() > 1 || work_.uses.varying_legs;
    }
    double last_share() const { return is_estimated() ? 0.92 : 1; }

    bool is_done() const {
        const Score& best = team_.best().score;
        return budget_.used(steps_) >= last_share() || team_.best().tasks.empty() ||
               (options_.target && best.missing == 0 && best.cost <= *options_.target);
    }

    const model::Problem& given_;
    model::Problem problem_;  ///< A copy, for make_exact() to tighten.
    const Options& options_;
    Budget budget_;
    int threads_;
    Workspace work_;
    Team team_;
    std::int64_t steps_ = 0;
    double setup_share_ = 0;
};

}  // namespace

Outcome search_whole(const model::Problem& problem, const Options& options, const Budget& budget) {
    DenseSearch search(problem, options, budget);
    search.run_cycles();
    search.make_exact();
    return search.outcome(false);
}

Outcome search_part(const model::Problem& problem, const Options& options, const Budget& budget,
                    double from, double to) {
    if (problem.tasks.empty()) return {};
    const Budget::Clock::time_point begin = Budget::Clock::now();
    DenseSearch search(problem, options, budget);
    const std::chrono::duration<double> setup = Budget::Clock::now() - begin;
    search.run_cycle(budget.slice(std::min(budget.used(0), 1.0), 1), {from, to});
    search.make_exact();
    Outcome outcome = search.outcome(to < 1);
    outcome.setup_seconds = setup.count();
    return outcome;
}

}  // namespace rahyab::search
