#include "routing/search/drivers/search.hpp"

#include <algorithm>
#include <map>

#include "routing/model/evaluator.hpp"
#include "routing/search/drivers/large_search.hpp"

#include "routing/search/drivers/tighten.hpp"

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

/// Whether `plan` keeps the rules and beats `other`, which does.
bool is_better(const model::Problem& problem, const model::Plan& plan, const model::Plan& other,
               int threads) {
    const model::Evaluation first = evaluate(problem, plan, threads);
    if (!first.feasible()) return false;
    const model::Evaluation second = evaluate(problem, other, threads);
    std::map<int, int, std::greater<>> more_served;  // By priority.
    for (const int task : first.unserved) {
        if (problem.tasks[task].skip_cost == model::never)
            --more_served[problem.tasks[task].priority];
    }
    for (const int task : second.unserved) {
        if (problem.tasks[task].skip_cost == model::never)
            ++more_served[problem.tasks[task].priority];
    }
    for (const auto& [priority, more] : more_served) {
        if (more != 0) return more > 0;
    }
    if (problem.preferences.use_every_vehicle && plan.routes.size() < other.routes.size())
        return false;
    return first.objective() < second.objective();
}

}  // namespace

model::Plan solve(const model::Problem& problem, const Options& options) {
    const Budget budget(options);
    if (problem.tasks.empty() || problem.vehicle_types.empty()) return {};
    const std::optional<int> part_modes = part_size(problem);
    model::Plan plan = part_modes ? search_large(problem, options, budget, *part_modes)
                                  : search_whole(problem, options, budget).plan;
    enforce_rules(problem, plan, options.threads);
    drop_needless_waits(problem, plan, options.threads);
    if (options.start != nullptr && is_better(problem, *options.start, plan, options.threads))
        return *options.start;
    return plan;
}

}  // namespace rahyab::search
