#include "routing/search/search.hpp"

#include <algorithm>

#include "routing/model/evaluator.hpp"
#include "routing/search/dense_search.hpp"
#include "routing/search/tighten.hpp"

namespace rahyab::search {
namespace {

/// The search's cuts between repeat visits can make a vehicle wait longer than the gap demands.
void drop_needless_waits(const model::Problem& problem, model::Plan& plan, int threads) {
    if (std::ranges::all_of(problem.tasks,
                            [](const model::Task& task) { return task.follows < 0; }))
        return;
    model::Plan prompt = plan;
    settle_waits(problem, prompt, threads);
    const model::Evaluation after = evaluate(problem, prompt, threads);
    if (after.feasible() &&
        after.objective() <= evaluate(problem, plan, threads).objective() + 1e-6) {
        plan = std::move(prompt);
    }
}

}  // namespace

model::Plan solve(const model::Problem& problem, const Options& options) {
    const Budget budget(options);
    if (problem.tasks.empty() || problem.vehicle_types.empty()) return {};
    model::Plan plan = search_whole(problem, options, budget).plan;
    enforce_rules(problem, plan, options.threads);
    drop_needless_waits(problem, plan, options.threads);
    return plan;
}

}  // namespace rahyab::search
