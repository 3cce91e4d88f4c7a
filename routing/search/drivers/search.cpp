#include "routing/search/drivers/search.hpp"

#include <algorithm>

#include "routing/kernel/gate/complete.hpp"
#include "routing/kernel/gate/gate.hpp"
#include "routing/search/drivers/large_search.hpp"

namespace rahyab::search {
namespace {

/// With fewer steps than this for each task, a plan is still several percent from a settled one.
constexpr int few_steps_a_task = 20;

/// Takes `other` in place of the plan if it keeps the rules and is no worse.
void prefer(const model::Problem& problem, const model::Plan& other, int threads, double rounding,
            model::Plan& plan, model::Evaluation& evaluation) {
    model::Evaluation theirs = evaluate(problem, other, threads);
    model::Rank own = rank_of(problem, evaluation);
    own.objective += rounding * own.objective;
    if (!theirs.feasible() || own.beats(rank_of(problem, theirs))) return;
    plan = other;
    evaluation = std::move(theirs);
}

}  // namespace

model::Plan solve(const model::Problem& problem, const Options& options) {
    const Budget budget(options);
    if (problem.tasks.empty() || problem.vehicle_types.empty()) return {};
    const std::optional<int> part_modes = part_size(problem);
    Result outcome = part_modes ? search_large(problem, options, budget, *part_modes)
                                : search_whole(problem, options, budget);
    const bool is_cut_short = options.seconds && !budget.is_stopped() && budget.used(0) >= 0.9 &&
                              outcome.steps < few_steps_a_task * std::ssize(problem.tasks);
    model::Plan& plan = outcome.plan;
    model::Evaluation evaluation =
        kernel::pass_gate(problem, plan, {options.threads, [&] { return budget.is_overrun(); }});

    // The search's cuts between repeat visits can make a vehicle wait longer than the gap demands.
    if (std::ranges::any_of(problem.tasks,
                            [](const model::Task& task) { return task.follows >= 0; })) {
        model::Plan prompt = plan;
        kernel::settle_waits(problem, prompt, options.threads);
        prefer(problem, prompt, options.threads, 1e-9, plan, evaluation);
    }
    // Of two plans that differ only by rounding, ours has had its ties broken.
    if (options.start != nullptr)
        prefer(problem, *options.start, options.threads, -1e-7, plan, evaluation);
    if (is_cut_short && options.on_progress) {
        options.on_progress(
            {1, evaluation.objective(), static_cast<int>(evaluation.unserved.size()), true});
    }
    return std::move(plan);
}

}  // namespace rahyab::search
