// The second half of the exact method: the best way to share the tasks among the vehicles.
#include "routing/methods/exact/exact.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"
#include "routing/kernel/gate/complete.hpp"
#include "routing/methods/exact/exact_days.hpp"
#include "routing/model/cargo.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::methods {

using model::Call;
using model::CallKind;
using model::never;

namespace {

constexpr std::size_t most_tasks = 17;

void refuse_what_cannot_be_proved(const model::Problem& problem) {
    if (problem.tasks.size() > most_tasks) {
        refuse_as_too_large(
            tr("it has {} tasks, and the limit is {}", problem.tasks.size(), most_tasks));
    }
    const bool has_traffic = problem.roads->period_starts().size() > 1;
    for (const model::VehicleType& type : problem.vehicle_types) {
        if (type.driver_break) {
            throw InputError(
                tr("the exact method cannot place the break of '{}'; remove it or use the "
                   "default method",
                   type.id));
        }
        if (type.may_leave_late && (has_traffic || minds_waiting(problem, type))) {
            throw InputError(
                tr("the exact method cannot choose when '{}' leaves; set flexible_start = "
                   "false or use the default method",
                   type.id));
        }
    }
}

/// The least cost of each set with the vehicles so far, and the last one's part in it.
struct Sharing {
    int type = 0;
    std::vector<double> costs;
    std::vector<TaskSet> parts;
};

Sharing add_vehicle(const Sharing& before, int type, const BestDays& days, bool must_work,
                    const Limits& limits) {
    Sharing after{type, before.costs, std::vector<TaskSet>(before.costs.size())};
    if (must_work) std::ranges::fill(after.costs, never);
    const auto all = static_cast<TaskSet>(before.costs.size() - 1);
    for (TaskSet part = 1; part <= all; ++part) {
        if (days.costs[part] == never) continue;
        limits.require_time();
        const TaskSet others = all ^ part;
        for (TaskSet rest = others;; rest = (rest - 1) & others) {
            const double cost = before.costs[rest] + days.costs[part];
            if (cost < after.costs[rest | part]) {
                after.costs[rest | part] = cost;
                after.parts[rest | part] = part;
            }
            if (rest == 0) break;
        }
    }
    return after;
}

/// Serves the most required work, by priority, and then costs the least.
std::optional<TaskSet> best_set(const model::Problem& problem, const std::vector<double>& costs) {
    const model::PriorityLevels levels(problem);
    std::optional<TaskSet> best;
    model::Rank best_rank;
    for (TaskSet set = 0; set < costs.size(); ++set) {
        if (costs[set] == never) continue;
        model::Rank rank = levels.empty_rank();
        rank.objective = costs[set];
        for (int task = 0; task < std::ssize(problem.tasks); ++task) {
            if ((set >> task & 1U) != 0) continue;
            if (levels.of_task[task] == model::PriorityLevels::optional) {
                rank.objective += problem.tasks[task].skip_cost;
            } else {
                levels.leave_out(task, rank);
            }
        }
        if (best && !rank.beats(best_rank)) continue;
        best = set;
        best_rank = std::move(rank);
    }
    return best;
}

/// The optimum without the gaps is the optimum with them, if waiting keeps them at no cost.
model::Plan keep_gaps(const model::Problem& problem, model::Plan plan) {
    const double least = model::evaluate(problem, plan).objective();
    kernel::settle_waits(problem, plan, 1);
    const model::Evaluation result = model::evaluate(problem, plan);
    if (result.feasible() && result.objective() <= least * (1 + 1e-9)) return plan;
    throw InputError(
        tr("the exact method cannot prove an optimum with these least gaps between repeat visits; "
           "give each visit a window of its own, or use the default method"));
}

}  // namespace

void refuse_as_too_large(const std::string& why) {
    throw InputError(
        tr("the case is too large for the exact method: {}. Use the default method", why));
}

bool minds_waiting(const model::Problem& problem, const model::VehicleType& type) {
    const auto opens_late = [&](const auto& it) {
        return it.window.open > type.shift.open || !it.window.shut.empty();
    };
    const auto is_ready_late = [&](const model::Task& task) {
        return task.ready > type.shift.open;
    };
    const bool is_limited = type.longest_day_seconds < type.shift.close - type.shift.open;
    return (type.cost_per_second > 0 || is_limited || problem.preferences.balance > 0) &&
           (std::ranges::any_of(problem.tasks, opens_late) ||
            std::ranges::any_of(problem.tasks, is_ready_late) ||
            std::ranges::any_of(problem.sites, opens_late));
}

std::vector<Call> start_calls(const model::Problem& problem, const model::VehicleType& type) {
    std::vector<Call> calls;
    for (const model::Place place : problem.sites[type.start_site].places) {
        calls.push_back({CallKind::start, type.start_site, {place, place}, type.shift.open});
    }
    return calls;
}

std::vector<Call> transfer_calls(const model::Problem& problem, const model::VehicleType& type) {
    std::vector<Call> calls;
    for (const int site : type.transfer_sites) {
        for (const model::Place entry : problem.sites[site].places) {
            for (const model::Place exit : problem.sites[site].places) {
                calls.push_back({CallKind::transfer, site, {entry, exit}});
            }
        }
    }
    return calls;
}

std::vector<std::vector<Call>> endings(const model::Problem& problem,
                                       const model::VehicleType& type) {
    const std::vector<model::Place> homes =
        type.end_site < 0 ? std::vector{model::anywhere} : problem.sites[type.end_site].places;
    std::vector<std::vector<Call>> ways;
    for (const model::Place home : homes) {
        const Call end{CallKind::end, type.end_site, {home, home}};
        if (!model::unloads_after_last_trip(problem, type)) {
            ways.push_back({end});
            continue;
        }
        for (const Call& transfer : transfer_calls(problem, type)) {
            if (transfer.mode.entry == transfer.mode.exit) ways.push_back({transfer, end});
        }
    }
    return ways;
}

model::Plan solve_exactly(const model::Problem& problem, const search::Options& options) {
    refuse_what_cannot_be_proved(problem);
    if (problem.tasks.empty()) return {};
    const Limits limits(options);
    const bool all_work = problem.preferences.use_every_vehicle;

    std::vector<BestDays> days;
    std::vector<Sharing> sharings{
        {0, std::vector(std::size_t{1} << problem.tasks.size(), never), {}}};
    sharings.front().costs[0] = 0;
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        days.push_back(suits_labels(problem, type) ? days_by_labels(problem, type, limits)
                                                   : days_by_enumeration(problem, type, limits));
        for (int added = 0; added < problem.vehicle_types[type].count; ++added) {
            Sharing next = add_vehicle(sharings.back(), type, days.back(), all_work, limits);
            if (next.costs == sharings.back().costs) break;
            sharings.push_back(std::move(next));
        }
    }

    const std::optional<TaskSet> served = best_set(problem, sharings.back().costs);
    if (!served)
        throw InputError(tr("the exact method proves that not every vehicle can be given work"));
    model::Plan plan;
    TaskSet rest = *served;
    for (; sharings.size() > 1; sharings.pop_back()) {
        const TaskSet part = sharings.back().parts[rest];
        if (part == 0) continue;
        plan.routes.push_back(days[sharings.back().type].routes[part]);
        model::lay_out_cargo(problem, plan.routes.back());
        rest ^= part;
    }
    std::ranges::reverse(plan.routes);
    return keep_gaps(problem, std::move(plan));
}

}  // namespace rahyab::methods
