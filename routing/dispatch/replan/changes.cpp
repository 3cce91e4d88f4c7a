#include "routing/dispatch/replan/changes.hpp"

#include <algorithm>

#include "routing/dispatch/replan/placing.hpp"

namespace rahyab::dispatch {
namespace {

struct Whereabouts {
    int route = -1;
    int turn = 0;
};

/// For each of `turns`, whether it belongs to one longest rising run of them.
std::vector<bool> in_longest_rise(const std::vector<int>& turns) {
    std::vector<int> ends;  // By length, the run that ends lowest.
    std::vector<int> before(turns.size(), -1);
    for (int at = 0; at < std::ssize(turns); ++at) {
        const auto end =
            std::ranges::lower_bound(ends, turns[at], {}, [&](int one) { return turns[one]; });
        if (end != ends.begin()) before[at] = *(end - 1);
        if (end == ends.end()) {
            ends.push_back(at);
        } else {
            *end = at;
        }
    }
    std::vector<bool> rises(turns.size());
    for (int at = ends.empty() ? -1 : ends.back(); at >= 0; at = before[at]) rises[at] = true;
    return rises;
}

std::vector<int> displaced_tasks(const EarlierDay& day, bool keeps_order, const model::Plan& plan,
                                 const std::vector<Whereabouts>& now) {
    const auto stays = [&](int task) {
        return now[task].route >= 0 && plan.routes[now[task].route].vehicle_type == day.type();
    };
    std::vector<int> displaced = day.all_tasks();
    std::erase_if(displaced, stays);
    if (!keeps_order) return displaced;

    std::vector<int> staying = day.ordered_tasks();
    std::erase_if(staying, [&](int task) { return !stays(task); });
    std::vector<int> turns;
    turns.reserve(staying.size());
    for (const int task : staying) turns.push_back(now[task].turn);
    const std::vector<bool> is_in_order = in_longest_rise(turns);
    for (std::size_t at = 0; at < staying.size(); ++at) {
        if (!is_in_order[at]) displaced.push_back(staying[at]);
    }
    return displaced;
}

/// The day as it was asked for, with its unplaced tasks.
RedrivenDay as_asked(const model::Problem& problem, EarlierDay day, const RedrivenDay& redriven) {
    if (day.unplaced.empty() || day.type() == missing_vehicle) return redriven;
    for (const int task : day.unplaced) insert_nearest(problem, task, day.itinerary);
    return redrive(problem, {day}, 1).front();
}

/// A rule at the task itself says most, and a trip's load least, as another trip may mend that.
void blame_rule(const RedrivenDay& day, Change& change) {
    const auto task_at = [&](const model::Violation& violation) {
        const model::Call& call = day.route.calls[violation.call];
        return call.kind == model::CallKind::task ? call.index : -1;
    };
    change.cause = Cause::broken_rule;
    change.rule = std::ranges::min(day.violations, {}, [&](const model::Violation& violation) {
        if (violation.kind == model::ViolationKind::over_capacity) return 2;
        if (task_at(violation) == change.task) return 0;
        return violation.kind == model::ViolationKind::wrong_vehicle ? 3 : 1;
    });
    change.rule_task = task_at(change.rule);
}

}  // namespace

std::vector<Change> list_changes(const model::Problem& problem, const std::vector<EarlierDay>& days,
                                 const std::vector<RedrivenDay>& redriven, Keep keep,
                                 const model::Plan& plan) {
    std::vector<Whereabouts> now(problem.tasks.size());
    for (int route = 0; route < std::ssize(plan.routes); ++route) {
        int turn = 0;
        for (const int task : tasks_on(plan.routes[route])) now[task] = {route, turn++};
    }
    std::vector<Change> changes;
    std::vector<bool> is_listed(problem.tasks.size());
    for (int index = 0; index < std::ssize(days); ++index) {
        const EarlierDay& day = days[index];
        for (const int task : day.all_tasks()) is_listed[task] = true;
        const std::vector<int> displaced =
            displaced_tasks(day, keep == Keep::order || day.is_locked, plan, now);
        if (displaced.empty()) continue;
        const RedrivenDay asked = as_asked(problem, day, redriven[index]);
        for (const int task : displaced) {
            Change change{task, index, now[task].route,
                          keep == Keep::most ? Cause::saving : Cause::gave_way};
            if (day.type() == missing_vehicle) change.cause = Cause::vehicle_missing;
            if (!asked.violations.empty()) blame_rule(asked, change);
            changes.push_back(change);
        }
    }
    for (int task = 0; task < std::ssize(now); ++task) {
        if (!is_listed[task] && now[task].route >= 0)
            changes.push_back({task, -1, now[task].route});
    }
    std::ranges::sort(changes, {}, &Change::task);
    return changes;
}

}  // namespace rahyab::dispatch
