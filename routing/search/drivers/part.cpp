#include "routing/search/drivers/part.hpp"

#include <algorithm>

namespace rahyab::search {

using model::CallKind;

Part::Part(const model::Problem& whole, const std::vector<model::Route>& routes,
           const std::vector<int>& loose, const std::vector<int>& idle)
    : problem(without_tasks(whole)), plan{routes}, tasks(loose) {
    for (std::size_t type = 0; type < idle.size(); ++type)
        problem.vehicle_types[type].count = idle[type];
    for (const model::Route& route : routes) {
        ++problem.vehicle_types[route.vehicle_type].count;
        for (const model::Call& call : route.calls) {
            if (call.kind == CallKind::task) tasks.push_back(call.index);
        }
    }
    std::ranges::sort(tasks);
    tasks.erase(std::unique(tasks.begin(), tasks.end()), tasks.end());

    for (const int task : tasks) {
        int& follows = problem.tasks.emplace_back(whole.tasks[task]).follows;
        while (follows >= 0 && !std::ranges::binary_search(tasks, follows)) {
            follows = whole.tasks[follows].follows;
        }
        if (follows >= 0) follows = number_of(follows);
    }
    for (model::Route& route : plan.routes) {
        for (model::Call& call : route.calls) {
            if (call.kind == CallKind::task) call.index = number_of(call.index);
        }
    }
}

int Part::number_of(int whole_task) const {
    return static_cast<int>(std::ranges::lower_bound(tasks, whole_task) - tasks.begin());
}

std::vector<model::Route> Part::in_whole(model::Plan part_plan) const {
    for (model::Route& route : part_plan.routes) {
        for (model::Call& call : route.calls) {
            if (call.kind == CallKind::task) call.index = tasks[call.index];
        }
    }
    return std::move(part_plan.routes);
}

}  // namespace rahyab::search
