#include "routing/kernel/gate/gate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "routing/kernel/gate/complete.hpp"
#include "routing/kernel/gate/gaps.hpp"
#include "routing/model/cargo.hpp"

namespace rahyab::kernel {
namespace {

using model::CallKind;
using model::ViolationKind;

/// Removes and returns the task at the call, or else the nearest one before it, or else after it;
/// and with it a transfer that no longer ends a trip.
int drop_task_near(const model::Problem& problem, model::Route& route, int call) {
    std::vector<model::Call>& calls = route.calls;
    const auto is_task = [](const model::Call& one) { return one.kind == CallKind::task; };
    const auto earlier = std::find_if(calls.rend() - call - 1, calls.rend(), is_task);
    const auto dropped =
        earlier != calls.rend() ? earlier.base() - 1 : std::ranges::find_if(calls, is_task);
    const int task = dropped->index;
    calls.erase(dropped);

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
    return task;
}

/// A task that was taken off a route.
struct Dropped {
    int task;
    int route;
};

/// A place for a task, before an entry of a route's itinerary.
struct Opening {
    double detour;  ///< As the crow flies.
    int route;
    int entry;
};

class Mender {
public:
    Mender(const model::Problem& problem, model::Plan& plan, const GateOptions& options)
        : problem_(problem),
          plan_(plan),
          options_(options),
          has_gaps_(std::ranges::any_of(
              problem.tasks, [](const model::Task& task) { return task.follows >= 0; })) {}

    void mend() {
        leave_earlier(problem_, plan_, options_.threads);
        for (int round = 0; drop_offenders(round);) ++round;
        std::ranges::stable_sort(dropped_, std::greater{}, [&](const Dropped& one) {
            const model::Task& task = problem_.tasks[one.task];
            return std::pair(task.skip_cost == model::never, task.priority);
        });
        for (const Dropped& one : dropped_) {
            if (!options_.is_out_of_time()) reinsert(one);
        }
        plan_ = without_empty_routes();
    }

private:
    model::Plan without_empty_routes() const {
        model::Plan plan = plan_;
        std::erase_if(plan.routes, [](const model::Route& route) { return route.calls.empty(); });
        return plan;
    }

    /// Takes work off each route that breaks a rule, more at a time as the rounds go by. False if
    /// none does.
    bool drop_offenders(int round) {
        constexpr int careful_rounds = 8;
        const int count = 1 << std::clamp(round - careful_rounds, 0, 20);
        std::vector<int> working;
        for (int route = 0; route < std::ssize(plan_.routes); ++route) {
            if (!plan_.routes[route].calls.empty()) working.push_back(route);
        }
        const model::Evaluation evaluation =
            evaluate(problem_, without_empty_routes(), options_.threads);
        std::vector<char> is_mended(working.size());
        for (const model::Violation& violation : evaluation.violations) {
            if (std::exchange(is_mended[violation.route], 1) != 0) continue;
            model::Route& route = plan_.routes[working[violation.route]];
            for (int done = 0; done < count && !route.calls.empty(); ++done) {
                const int call = std::min(violation.call, static_cast<int>(route.calls.size()) - 1);
                dropped_.push_back(
                    {drop_task_near(problem_, route, call), working[violation.route]});
            }
            lay_out_cargo(problem_, route);
        }
        return !evaluation.feasible();
    }

    /// Another working vehicle is asked only if the task would otherwise stay unserved.
    void reinsert(const Dropped& dropped) {
        std::vector<Opening> own;
        std::vector<Opening> others;
        for (int route = 0; route < std::ssize(plan_.routes); ++route) {
            const auto is_it = [&](const model::Call& call) {
                return call.kind == CallKind::task && call.index == dropped.task;
            };
            if (std::ranges::any_of(plan_.routes[route].calls, is_it)) return;
            add_openings(dropped.task, route, route == dropped.route ? own : others);
        }
        if (!try_nearest(dropped.task, own) && !try_idle_vehicles(dropped.task)) {
            try_nearest(dropped.task, others);
        }
    }

    void add_openings(int task, int route, std::vector<Opening>& openings) const {
        const model::Route& day = plan_.routes[route];
        if (day.calls.empty() || !may_serve(problem_.tasks[task], day.vehicle_type)) return;
        for (const auto [detour, entry] : gaps_for(problem_, itinerary_of(day), task))
            openings.push_back({detour, route, entry});
    }

    bool try_nearest(int task, std::vector<Opening>& openings) {
        constexpr std::size_t most_tries = 12;
        std::ranges::stable_sort(openings, {}, &Opening::detour);
        openings.resize(std::min(openings.size(), most_tries));
        return std::ranges::any_of(openings, [&](const Opening& opening) {
            Itinerary itinerary = itinerary_of(plan_.routes[opening.route]);
            itinerary.entries.insert(itinerary.entries.begin() + opening.entry,
                                     {CallKind::task, task});
            return try_day(task, opening.route, itinerary);
        });
    }

    bool try_idle_vehicles(int task) {
        for (int type = 0; type < std::ssize(problem_.vehicle_types); ++type) {
            const auto works = [&](const model::Route& route) {
                return route.vehicle_type == type && !route.calls.empty();
            };
            if (std::ranges::count_if(plan_.routes, works) >= problem_.vehicle_types[type].count)
                continue;
            plan_.routes.emplace_back();
            const int route = static_cast<int>(plan_.routes.size()) - 1;
            if (try_day(task, route, {type, {{CallKind::task, task}}})) return true;
            plan_.routes.pop_back();
        }
        return false;
    }

    /// Gives the route this day if that breaks no rule and the task is worth it.
    bool try_day(int task, int index, const Itinerary& itinerary) {
        const auto cost_of = [](const model::Evaluation& day) {
            return day.totals.cost + day.totals.penalty;
        };
        model::Route& route = plan_.routes[index];
        model::Plan day = complete(problem_, {itinerary});
        const model::Evaluation alone = evaluate(problem_, day);
        if (!alone.feasible()) return false;
        const double old_cost = route.calls.empty() ? 0 : cost_of(evaluate(problem_, {{route}}));
        if (cost_of(alone) - old_cost >= problem_.tasks[task].skip_cost) return false;
        std::swap(route, day.routes.front());
        if (!has_gaps_ || evaluate(problem_, without_empty_routes(), options_.threads).feasible())
            return true;
        std::swap(route, day.routes.front());
        return false;
    }

    const model::Problem& problem_;
    model::Plan& plan_;  ///< An emptied route keeps its place until the end.
    const GateOptions& options_;
    bool has_gaps_;
    std::vector<Dropped> dropped_;
};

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

model::Evaluation pass_gate(const model::Problem& problem, model::Plan& plan,
                            const GateOptions& options) {
    for (model::Route& route : plan.routes) lay_out_cargo(problem, route);
    model::Evaluation evaluation = evaluate(problem, plan, options.threads);
    if (evaluation.feasible()) return evaluation;
    Mender(problem, plan, options).mend();
    evaluation = evaluate(problem, plan, options.threads);
    if (!evaluation.feasible()) throw std::logic_error("a mended plan still breaks a rule");
    return evaluation;
}

}  // namespace rahyab::kernel
