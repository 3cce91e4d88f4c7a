#include "tests/routing/search/brute_force.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "routing/model/simulation.hpp"
#include "tests/routing/search/best_waits.hpp"

namespace rahyab::testing {
namespace {

using namespace model;

constexpr int priority_levels = 2;

struct Candidate {
    Route route;
    double objective = 0;
};

/// Every legal day of one vehicle type, by the set of tasks that it serves.
class Days {
public:
    Days(const Problem& problem, int type, bool keeps_all)
        : by_set(1U << problem.tasks.size()),
          alone_(problem),
          type_(problem.vehicle_types[type]),
          keeps_all_(keeps_all),
          followers_(problem.tasks.size()) {
        for (int task = 0; task < std::ssize(alone_.tasks); ++task) {
            if (alone_.tasks[task].follows >= 0)
                followers_[alone_.tasks[task].follows] = 1U << task;
            alone_.tasks[task].follows = -1;
        }
        route_.vehicle_type = type;
        at_site(CallKind::start, type_.start_site, [&] { extend(0, false); });
    }

    std::vector<std::vector<Candidate>> by_set;

private:
    template <typename Next>
    void with(const Call& call, Next next) {
        route_.calls.push_back(call);
        if (is_hopeful()) next();
        route_.calls.pop_back();
    }

    template <typename Next>
    void at_site(CallKind kind, int site, Next next) {
        if (site < 0) return with({kind, site, {anywhere, anywhere}}, next);
        for (const Place entry : alone_.sites[site].places) {
            for (const Place exit : alone_.sites[site].places) {
                if (entry == exit || kind == CallKind::transfer)
                    with({kind, site, {entry, exit}}, next);
            }
        }
    }

    /// False if the calls so far are already late or too heavy.
    bool is_hopeful() const {
        const RouteResult result = simulate(alone_, route_);
        const double start = result.calls.back().start;
        return start <= std::min(type_.shift.close,
                                 window_of(alone_, type_, route_.calls.back()).close) &&
               std::ranges::equal(result.trips.back().peak_load, type_.capacity, std::less_equal{});
    }

    void extend(unsigned served, bool is_loaded) {
        const bool unloads = unloads_after_last_trip(alone_, type_);
        if (served != 0 && is_loaded != unloads) {
            at_site(CallKind::end, type_.end_site, [&] { try_breaks(served); });
        }
        for (int task = 0; task < std::ssize(alone_.tasks); ++task) {
            if ((served & (1U << task | followers_[task])) != 0 ||
                !may_serve(alone_.tasks[task], route_.vehicle_type))
                continue;
            for (const Mode& mode : alone_.tasks[task].modes) {
                with({CallKind::task, task, mode}, [&] { extend(served | 1U << task, true); });
            }
        }
        if (!is_loaded) return;
        for (const int site : type_.transfer_sites) {
            at_site(CallKind::transfer, site, [&] { extend(served, false); });
        }
    }

    void try_breaks(unsigned served) {
        try_windows(route_, 0, served);
        for (int at = 1; type_.driver_break && at < std::ssize(route_.calls); ++at) {
            Route paused = route_;
            paused.calls.insert(paused.calls.begin() + at, {CallKind::driver_break, -1, {}});
            try_windows(paused, 0, served);
            paused.calls[at].is_on_the_way = true;
            if (type_.driver_break->may_interrupt_drive) try_windows(paused, 0, served);
        }
    }

    /// Alone, a day is best off with the first window in reach. Gaps may call for a later one.
    void try_windows(Route route, std::size_t at, unsigned served) {
        if (!keeps_all_ || at == route.calls.size()) return consider(route, served);
        for (const Window window : window_of(alone_, type_, route.calls[at]).windows()) {
            route.calls[at].not_before = window.open;
            try_windows(route, at + 1, served);
        }
    }

    /// A day's cost bends only at a start from which, without waiting, it meets some set time.
    std::set<double> departures(const Route& route, const RouteResult& result) const {
        std::set<double> starts;
        const auto meet = [&](double time, double busy) {
            if (time != never && time - busy > type_.shift.open) starts.insert(time - busy);
        };
        double busy = 0;
        for (std::size_t at = 1; at < route.calls.size(); ++at) {
            const Call& call = route.calls[at];
            const CallResult& here = result.calls[at];
            for (const Task& task : alone_.tasks) meet(task.ready, busy);
            if (call.kind == CallKind::driver_break) {
                const DriverBreak& rest = *type_.driver_break;
                const double drive = here.approach.seconds + result.calls[at + 1].approach.seconds;
                for (const double before : {busy, busy + drive, rest.after_seconds})
                    meet(rest.window.open, before);
                meet(rest.window.close, busy);
            }
            busy += here.approach.seconds + here.setup_seconds;
            for (const Window window : window_of(alone_, type_, call).windows()) {
                meet(window.open, busy);
                meet(window.close, busy);
            }
            busy += here.service.seconds + standing(call);
        }
        return starts;
    }

    double standing(const Call& call) const {
        if (call.kind == CallKind::task) return alone_.tasks[call.index].service_seconds;
        if (call.kind == CallKind::transfer) return alone_.sites[call.index].service_seconds;
        return call.kind == CallKind::driver_break ? type_.driver_break->seconds : 0;
    }

    void consider(Route route, unsigned served) {
        std::vector<Candidate>& known = by_set[served];
        const Evaluation early = evaluate(alone_, {{route}});
        const auto objective_of = [](const Evaluation& day) {
            return day.feasible() ? day.totals.cost + day.totals.penalty : never;
        };
        const auto may_go_by_leaving_late = [&](const Violation& violation) {
            return violation.kind == ViolationKind::overtime ||
                   violation.kind == ViolationKind::break_missed ||
                   route.calls[violation.call].kind == CallKind::driver_break;
        };
        const bool gains_by_leaving_late =
            early.totals.waiting_seconds > 0 &&
            std::ranges::all_of(early.violations, may_go_by_leaving_late);
        Candidate best{route, objective_of(early)};
        for (const double start :
             gains_by_leaving_late ? departures(route, early.routes[0]) : std::set<double>()) {
            route.calls.front().not_before = start;
            const double objective = objective_of(evaluate(alone_, {{route}}));
            if (objective < best.objective) best = {route, objective};
        }
        if (best.objective == never) return;
        if (!keeps_all_ && !known.empty() && known.front().objective <= best.objective) return;
        if (!keeps_all_) {
            known.clear();
            point_to_windows(best.route);
        }
        known.push_back(best);
    }

    void point_to_windows(Route& route) const {
        const RouteResult result = simulate(alone_, route);
        for (std::size_t at = 1; at < route.calls.size(); ++at) {
            for (const Window window : window_of(alone_, type_, route.calls[at]).windows()) {
                if (window.open <= result.calls[at].start) route.calls[at].not_before = window.open;
            }
        }
    }

    Problem alone_;
    const VehicleType& type_;
    bool keeps_all_;
    std::vector<unsigned> followers_;  ///< By task, the bit of its next visit.
    Route route_;
};

/// Tries every way to share the tasks among the vehicles.
class Plans {
public:
    explicit Plans(const Problem& problem) : problem_(problem) {
        const bool has_gaps =
            std::ranges::any_of(problem.tasks, [](const Task& task) { return task.follows >= 0; });
        for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
            days_.push_back(Days(problem, type, has_gaps).by_set);
            for (std::vector<Candidate>& days : days_.back())
                std::ranges::sort(days, {}, &Candidate::objective);
            vehicles_.insert(vehicles_.end(), problem.vehicle_types[type].count, type);
        }
        best = merit_of(problem, evaluate(problem, {}));
        for (unsigned served = days_[0].size() - 1; served > 0; --served) {
            bound_ = merit_without(served);
            share(0, served, 0);
        }
    }

    Merit best;

private:
    Merit merit_without(unsigned served) const {
        Evaluation evaluation;
        for (int task = 0; task < std::ssize(problem_.tasks); ++task) {
            if ((served >> task & 1U) != 0) continue;
            evaluation.unserved.push_back(task);
            if (problem_.tasks[task].skip_cost != never)
                evaluation.skip_cost += problem_.tasks[task].skip_cost;
        }
        return merit_of(problem_, evaluation);
    }

    bool may_win(double cost) const {
        return Merit{bound_.left_out, bound_.objective + cost} < best;
    }

    void share(std::size_t vehicle, unsigned tasks, double cost) {
        if (tasks == 0) return judge();
        if (vehicle == vehicles_.size()) return;
        for (unsigned set = tasks; set > 0; set = (set - 1) & tasks) {
            for (const Candidate& day : days_[vehicles_[vehicle]][set]) {
                if (!may_win(cost + day.objective)) break;
                plan_.routes.push_back(day.route);
                share(vehicle + 1, tasks & ~set, cost + day.objective);
                plan_.routes.pop_back();
            }
        }
        share(vehicle + 1, tasks, cost);
    }

    void judge() {
        const std::optional<Plan> plan = with_best_waits(problem_, plan_);
        if (!plan) return;
        const Evaluation evaluation = evaluate(problem_, *plan);
        if (!evaluation.feasible()) throw std::logic_error("the best waits break a rule");
        best = std::min(best, merit_of(problem_, evaluation));
    }

    const Problem& problem_;
    std::vector<std::vector<std::vector<Candidate>>> days_;  ///< By type, then set of tasks.
    std::vector<int> vehicles_;
    Merit bound_;
    Plan plan_;
};

}  // namespace

Merit merit_of(const Problem& problem, const Evaluation& evaluation) {
    Merit merit{std::vector<std::int64_t>(priority_levels), evaluation.objective()};
    for (const int task : evaluation.unserved) {
        if (problem.tasks[task].skip_cost == never)
            merit.left_out[priority_levels - 1 - problem.tasks[task].priority] +=
                problem.tasks[task].worth;
    }
    return merit;
}

Merit brute_force(const Problem& problem) {
    return Plans(problem).best;
}

}  // namespace rahyab::testing
