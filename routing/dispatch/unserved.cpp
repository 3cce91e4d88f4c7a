#include "routing/dispatch/unserved.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "routing/kernel/gate/alone.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/search/drivers/part.hpp"
#include "routing/search/drivers/partition.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {
namespace {

using enum model::UnservedReason;

bool serves_all(const model::Problem& problem) {
    search::Options options{.iterations = 100 * std::ssize(problem.tasks)};
    options.target = model::never;
    return evaluate(problem, search::solve(problem, options)).unserved.empty();
}

/// What keeps the whole fleet from the visits and loads of one stop, or the passes along one
/// street.
model::UnservedReason obstacle_together(const model::Problem& problem,
                                        const std::vector<int>& tasks) {
    const auto obstacles = kernel::obstacles_alone(problem, tasks);
    std::vector<int> possible;
    for (std::size_t at = 0; at < tasks.size(); ++at) {
        if (std::ranges::max(obstacles[at]) == fleet_full) possible.push_back(tasks[at]);
    }
    model::Problem own =
        search::Part(problem, {}, possible, search::idle_vehicles(problem, {})).problem;
    own.preferences = {};
    for (model::Task& task : own.tasks) task.skip_cost = model::never;
    if (serves_all(own)) return fleet_full;
    bool has_gaps = false;
    for (model::Task& task : own.tasks) has_gaps |= std::exchange(task.follows, -1) >= 0;
    return has_gaps && serves_all(own) ? gap_does_not_fit : too_many_loads;
}

}  // namespace

std::vector<model::UnservedReason> explain_unserved(const model::Problem& problem,
                                                    const std::vector<int>& tasks) {
    if (tasks.empty()) return {};
    // A repeat visit belongs to its first one, whatever its id.
    std::vector<const std::string*> id_of;
    std::map<std::string_view, std::vector<int>> parts;
    for (const model::Task& task : problem.tasks) {
        id_of.push_back(task.follows >= 0 ? id_of[task.follows] : &task.id);
        parts[*id_of.back()].push_back(static_cast<int>(id_of.size()) - 1);
    }
    std::map<std::string_view, model::UnservedReason> together;
    std::vector<model::UnservedReason> reasons;
    for (const auto& by_type : kernel::obstacles_alone(problem, tasks)) {
        const int task = tasks[reasons.size()];
        model::UnservedReason reason =
            by_type.empty() ? no_vehicle_allowed : std::ranges::max(by_type);
        const std::string& id = *id_of[task];
        if (reason == fleet_full && parts[id].size() > 1) {
            if (!together.contains(id)) together[id] = obstacle_together(problem, parts[id]);
            reason = together[id];
        }
        const bool is_optional = problem.tasks[task].skip_cost != model::never;
        reasons.push_back(reason == fleet_full && is_optional ? not_worth_it : reason);
    }
    return reasons;
}

}  // namespace rahyab::dispatch
