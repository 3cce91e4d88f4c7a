#include "routing/search/drivers/tighten.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "routing/model/cargo.hpp"
#include "routing/model/evaluator.hpp"

namespace rahyab::search {
namespace {

using model::CallKind;
using model::ViolationKind;

/// The limits in `planned` that stand behind a violation.
std::vector<double*> limits_of(model::Problem& planned, const model::Route& route,
                               const model::Violation& violation) {
    model::VehicleType& type = planned.vehicle_types[route.vehicle_type];
    const model::Call& call = route.calls[violation.call];
    if (violation.kind == ViolationKind::overtime)
        return {&type.shift.close, &type.longest_day_seconds};
    if (violation.kind == ViolationKind::break_missed) return {&type.driver_break->window.close};
    if (violation.kind != ViolationKind::late) return {};
    if (call.kind == CallKind::task) return {&planned.tasks[call.index].window.close};
    if (call.kind == CallKind::transfer) return {&planned.sites[call.index].window.close};
    return {&type.driver_break->window.close};
}

/// Removes the task at the call, or else the nearest one before it, or else after it; and with it
/// a transfer that no longer ends a trip.
void drop_task_near(const model::Problem& problem, model::Route& route, int call) {
    std::vector<model::Call>& calls = route.calls;
    const auto is_task = [](const model::Call& one) { return one.kind == CallKind::task; };
    const auto earlier = std::find_if(calls.rend() - call - 1, calls.rend(), is_task);
    calls.erase(earlier != calls.rend() ? earlier.base() - 1
                                        : std::ranges::find_if(calls, is_task));

    const bool unloads_last =
        unloads_after_last_trip(problem, problem.vehicle_types[route.vehicle_type]);
    bool is_loaded = false;
    for (auto at = calls.begin(); at != calls.end();) {
        is_loaded |= is_task(*at);
        if (at->kind != CallKind::transfer) {
            ++at;
            continue;
        }
        const bool is_last = std::none_of(at, calls.end(), is_task);
        if (is_last) at->mode.exit = at->mode.entry;
        at = is_loaded && (unloads_last || !is_last) ? at + 1 : calls.erase(at);
        is_loaded = false;
    }
    if (std::ranges::none_of(calls, is_task)) calls.clear();
}

}  // namespace

void leave_earlier(const model::Problem& problem, model::Plan& plan, int threads) {
    constexpr int most_rounds = 5;
    model::Plan trial = plan;
    std::vector<int> waiting(plan.routes.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    for (int round = 0; round < most_rounds && !waiting.empty(); ++round) {
        std::vector<double> lateness(waiting.size(), -1);
        for (const model::Violation& violation : evaluate(problem, trial, threads).violations) {
            if (violation.kind == ViolationKind::bad_layout) continue;
            lateness[violation.route] = std::max(lateness[violation.route], violation.amount);
        }
        model::Plan next;
        std::vector<int> still_waiting;
        for (std::size_t at = 0; at < waiting.size(); ++at) {
            model::Route& route = trial.routes[at];
            double& leave = route.calls.front().not_before;
            if (lateness[at] < 0) {
                plan.routes[waiting[at]] = std::move(route);
            } else if (leave > problem.vehicle_types[route.vehicle_type].shift.open) {
                leave -= std::ldexp(lateness[at] + 1, round);
                next.routes.push_back(std::move(route));
                still_waiting.push_back(waiting[at]);
            }
        }
        trial = std::move(next);
        waiting = std::move(still_waiting);
    }
}

bool tighten(model::Problem& planned, const model::Problem& given, const model::Plan& plan,
             int round, int threads) {
    constexpr double first_margin_seconds = 2;
    const double margin = std::ldexp(first_margin_seconds, round);
    std::map<double*, double> cuts;
    bool was_late = false;
    for (const model::Violation& violation : evaluate(given, plan, threads).violations) {
        const model::Route& route = plan.routes[violation.route];
        const double amount = 1.5 * violation.amount + margin;
        if (violation.kind == ViolationKind::gap_too_short) {
            planned.tasks[route.calls[violation.call].index].least_gap_seconds += amount;
            was_late = true;
        }
        for (double* limit : limits_of(planned, route, violation)) {
            cuts[limit] = std::max(cuts[limit], amount);
        }
    }
    for (const auto& [limit, amount] : cuts) *limit -= amount;
    return was_late || !cuts.empty();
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

void enforce_rules(const model::Problem& problem, model::Plan& plan, int threads) {
    for (;;) {
        for (model::Route& route : plan.routes) lay_out_cargo(problem, route);
        const model::Evaluation evaluation = evaluate(problem, plan, threads);
        if (evaluation.feasible()) return;
        std::vector<char> is_mended(plan.routes.size());
        for (const model::Violation& violation : evaluation.violations) {
            if (std::exchange(is_mended[violation.route], 1) != 0) continue;
            drop_task_near(problem, plan.routes[violation.route], violation.call);
        }
        std::erase_if(plan.routes, [](const model::Route& route) { return route.calls.empty(); });
    }
}

}  // namespace rahyab::search
