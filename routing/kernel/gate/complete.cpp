#include "routing/kernel/gate/complete.hpp"

#include <algorithm>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/mode_choice.hpp"
#include "routing/kernel/gate/conversion.hpp"
#include "routing/model/cargo.hpp"

namespace rahyab::kernel {
namespace {

using model::CallKind;
using model::ViolationKind;

/// The itinerary's own nodes, even those that break a rule, between a start and an end.
std::vector<int> nodes_of(const Workspace& work, const Itinerary& itinerary) {
    const VehicleRules& rules = work.rules[itinerary.vehicle_type];
    std::vector<int> nodes{rules.starts.front()};
    int task = 0;
    for (const auto [kind, index] : itinerary.entries) {
        nodes.push_back(work.node_of({kind, kind == CallKind::task ? task++ : index, {}}));
    }
    if (itinerary.add_transfers) nodes = with_transfers(work, itinerary.vehicle_type, nodes);
    if (rules.unloads_last && work.is_task(nodes.back()))
        nodes.push_back(rules.last_transfers.front());
    nodes.push_back(rules.ends.front());
    return nodes;
}

/// Works on a problem that has one task for each entry, so that only neighbours need legs.
model::Route route_for(const model::Problem& problem, const Itinerary& itinerary,
                       const std::vector<int>& next_visits, const std::vector<double>& waits,
                       bool may_leave_late = true) {
    std::vector<int> tasks;
    for (const auto [kind, index] : itinerary.entries) {
        if (kind == CallKind::task) tasks.push_back(index);
    }
    model::Problem listed = without_tasks(problem);
    listed.vehicle_types[itinerary.vehicle_type].may_leave_late &= may_leave_late;
    for (const int task : tasks) {
        model::Task& own = listed.tasks.emplace_back(problem.tasks[task]);
        own.follows = -1;
        if (!waits.empty())
            own.window.open = std::max(own.window.open, std::min(waits[task], own.window.close));
        // Gaps are settled afterwards, and leaving late would use up the room that they need.
        if (problem.tasks[task].follows >= 0 || next_visits[task] >= 0) {
            listed.vehicle_types[itinerary.vehicle_type].may_leave_late = false;
        }
    }
    const Workspace work(listed, 1, Orders::as_listed);
    Solution solution(work);
    const int day = solution.new_day({itinerary.vehicle_type, Seconds(itinerary.not_before)});
    set_day(solution, day, nodes_of(work, itinerary));
    const bool names_sites = tasks.size() < itinerary.entries.size();
    ModeChooser(solution, names_sites).improve_day(day);

    model::Route route = route_of(solution, day);
    // A given time is rounded, so the vehicle was free to leave a moment later.
    if (may_leave_late && itinerary.not_before > 0 &&
        route.calls.front().not_before > itinerary.not_before + 1) {
        return route_for(problem, itinerary, next_visits, waits, false);
    }
    for (model::Call& call : route.calls) {
        if (call.kind == CallKind::task) call.index = tasks[call.index];
    }
    lay_out_cargo(problem, route);
    return route;
}

/// By task, until when it waits for the gap to its earlier visit. Empty if no such wait can move a
/// break.
std::vector<double> waits_around_breaks(const model::Problem& problem, const model::Plan& plan) {
    std::vector<double> waits;
    for (const model::Route& route : plan.routes) {
        if (!problem.vehicle_types[route.vehicle_type].driver_break) continue;
        for (const model::Call& call : route.calls) {
            if (call.kind != CallKind::task || call.not_before <= 0 ||
                problem.tasks[call.index].follows < 0)
                continue;
            waits.resize(problem.tasks.size());
            waits[call.index] = call.not_before;
        }
    }
    return waits;
}

}  // namespace

Itinerary itinerary_of(const model::Route& route) {
    Itinerary itinerary{route.vehicle_type};
    for (const model::Call& call : route.calls) {
        if (call.kind == CallKind::task || call.kind == CallKind::transfer) {
            itinerary.entries.push_back({call.kind, call.index});
        }
    }
    return itinerary;
}

model::Plan complete(const model::Problem& problem, const std::vector<Itinerary>& itineraries) {
    const std::vector<int> next = next_visits(problem);
    const auto plan_with = [&](const std::vector<double>& waits) {
        model::Plan plan;
        for (const Itinerary& itinerary : itineraries) {
            if (std::ranges::count(itinerary.entries, CallKind::task, &Itinerary::Entry::kind) > 0)
                plan.routes.push_back(route_for(problem, itinerary, next, waits));
        }
        settle_waits(problem, plan, 1);
        return plan;
    };
    model::Plan plan = plan_with({});
    const std::vector<double> waits = waits_around_breaks(problem, plan);
    if (waits.empty()) return plan;
    model::Plan again = plan_with(waits);
    const bool is_no_worse =
        evaluate(problem, again).violations.size() <= evaluate(problem, plan).violations.size();
    return is_no_worse ? again : plan;
}

void settle_waits(const model::Problem& problem, model::Plan& plan, int threads) {
    const auto repeats = std::ranges::count_if(
        problem.tasks, [](const model::Task& task) { return task.follows >= 0; });
    if (repeats == 0) return;
    for (model::Route& route : plan.routes) {
        for (model::Call& call : route.calls) {
            if (call.kind == CallKind::task) call.not_before = 0;
        }
    }
    // Visits in the wrong order would push each other back for ever, so the rounds are limited.
    constexpr std::ptrdiff_t most_rounds = 30;
    const model::Plan without_waits = plan;
    for (std::ptrdiff_t round = 0; round <= std::min(repeats, most_rounds); ++round) {
        const model::Evaluation evaluation = evaluate(problem, plan, threads);
        bool waits_more = false;
        for (const model::Violation& violation : evaluation.violations) {
            if (violation.kind != ViolationKind::gap_too_short) continue;
            const double start = evaluation.routes[violation.route].calls[violation.call].start;
            plan.routes[violation.route].calls[violation.call].not_before =
                start + violation.amount;
            waits_more = true;
        }
        if (!waits_more) return;
    }
    plan = without_waits;
}

}  // namespace rahyab::kernel
