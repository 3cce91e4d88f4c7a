#include "routing/model/evaluator.hpp"

#include <algorithm>
#include <utility>

#include "routing/base/parallel.hpp"
#include "routing/model/cargo.hpp"
#include "routing/model/simulation.hpp"
#include "routing/model/tolerance.hpp"

namespace rahyab::model {
namespace {

template <typename Range, typename Value>
bool holds(const Range& range, const Value& value) {
    return std::ranges::find(range, value) != range.end();
}

/// Holds one simulated route against the rules that concern it alone.
class RouteRules {
public:
    RouteRules(const Problem& problem, const Route& route, const RouteResult& result, int index,
               std::vector<Violation>& violations)
        : problem_(problem),
          route_(route),
          type_(problem.vehicle_types[route_.vehicle_type]),
          result_(result),
          index_(index),
          last_(static_cast<int>(route_.calls.size()) - 1),
          violations_(violations) {}

    void check() {
        for (int at = 0; at <= last_; ++at) {
            check_time(at);
            if (route_.calls[at].kind == CallKind::task) {
                check_task(at);
            } else if (route_.calls[at].kind != CallKind::driver_break) {
                check_site(at);
            }
        }
        check_trips();
        check_day();
        check_day_load();
        check_break();
    }

private:
    void report(ViolationKind kind, int call, double amount = 0, int dimension = 0) {
        violations_.push_back({kind, index_, call, amount, dimension});
    }

    void check_time(int at) {
        const CallResult& here = result_.calls[at];
        if (here.approach.seconds == never || here.service.seconds == never) {
            report(ViolationKind::no_way, at);
        }
        double close = window_of(problem_, type_, route_.calls[at]).close;
        if (route_.calls[at].kind == CallKind::driver_break && type_.driver_break) {
            const double due = result_.calls.front().start + type_.driver_break->after_seconds;
            close = std::min(close, std::max(type_.driver_break->window.open, due));
        }
        const double lateness = here.start - close;
        if (lateness > time_tolerance) report(ViolationKind::late, at, lateness);
    }

    void check_task(int at) {
        const Call& call = route_.calls[at];
        const Task& task = problem_.tasks[call.index];
        if (!may_serve(task, route_.vehicle_type)) report(ViolationKind::wrong_vehicle, at);
        const auto is_used = [&](const Mode& mode) {
            return mode.entry == call.mode.entry && mode.exit == call.mode.exit;
        };
        if (std::ranges::none_of(task.modes, is_used)) report(ViolationKind::wrong_mode, at);
        if (task.turn >= 0 && task.turn < std::exchange(last_turn_, task.turn))
            report(ViolationKind::out_of_order, at);
        if (task.ride) check_ride(at, *task.ride);
    }

    void check_ride(int at, const Ride& ride) {
        const bool collects = problem_.flow == Flow::collection;
        int site = at;
        while (route_.calls[site].kind == CallKind::task ||
               route_.calls[site].kind == CallKind::driver_break) {
            site += collects ? 1 : -1;
        }
        if (route_.calls[site].index != ride.site) return report(ViolationKind::wrong_site, at);
        const double there = collects ? result_.calls[site].arrive : result_.calls[site].depart;
        const double missed = std::max(there - ride.at_site.close, ride.at_site.open - there);
        if (missed > time_tolerance) report(ViolationKind::bell_missed, at, missed);
        const CallResult& stop = result_.calls[at];
        const double beyond =
            (collects ? there - stop.depart : stop.arrive - there) - ride.longest_seconds;
        if (beyond > time_tolerance) report(ViolationKind::ride_too_long, at, beyond);
    }

    int terminal_site(bool is_start) const {
        const int site = is_start ? type_.start_site : type_.end_site;
        if (site != own_site) return site;
        for (int step = 0; step <= last_; ++step) {
            const Call& call = route_.calls[is_start ? step : last_ - step];
            if (call.kind == CallKind::task && problem_.tasks[call.index].ride)
                return problem_.tasks[call.index].ride->site;
        }
        return site;
    }

    void check_site(int at) {
        const Call& call = route_.calls[at];
        const bool is_allowed = call.kind == CallKind::transfer
                                    ? holds(type_.transfer_sites, call.index)
                                    : call.index == terminal_site(at == 0);
        if (!is_allowed) report(ViolationKind::wrong_site, at);
        if (call.index < 0) return;
        const std::vector<Place>& places = problem_.sites[call.index].places;
        const bool doubles_back = call.mode.entry != call.mode.exit &&
                                  result_.calls[at].trip == result_.calls.back().trip;
        if (!holds(places, call.mode.entry) || !holds(places, call.mode.exit) || doubles_back) {
            report(ViolationKind::wrong_mode, at);
        }
        if (call.kind != CallKind::transfer) return;
        for (const int d : problem_.sites[call.index].refused) {
            const double on_board = result_.calls[at - 1].load[d];
            if (on_board > 0) report(ViolationKind::refused_load, at, on_board, d);
        }
    }

    /// The pickup that makes a delivery's trip fullest, or else the trip's `first` task.
    int fullest_call(int first, int dimension) const {
        const int trip = result_.calls[first].trip;
        for (int at = first; problem_.flow == Flow::delivery && at <= last_; ++at) {
            const CallResult& here = result_.calls[at];
            if (route_.calls[at].kind == CallKind::transfer) break;
            if (here.load[dimension] == result_.trips[trip].peak_load[dimension]) return at;
        }
        return first;
    }

    void check_trips() {
        int checked_trip = -1;
        bool is_loaded = false;
        for (int at = 0; at <= last_; ++at) {
            const CallKind kind = route_.calls[at].kind;
            if (kind == CallKind::transfer) is_loaded = false;
            if (kind != CallKind::task) continue;
            // Passengers get off where the day ends, and check_ride() sees to where that is.
            is_loaded |= !problem_.tasks[route_.calls[at].index].ride;
            if (result_.calls[at].trip == checked_trip) continue;
            checked_trip = result_.calls[at].trip;
            const Load& load = result_.trips[checked_trip].peak_load;
            for (int d = 0; d < std::ssize(load); ++d) {
                if (load[d] > type_.capacity[d] * (1 + load_tolerance)) {
                    report(ViolationKind::over_capacity, fullest_call(at, d),
                           load[d] - type_.capacity[d], d);
                }
            }
        }
        if (is_loaded && unloads_after_last_trip(problem_, type_)) {
            report(ViolationKind::not_unloaded, last_);
        }
        const int extra_trips = static_cast<int>(result_.trips.size()) - type_.most_trips;
        if (extra_trips > 0) report(ViolationKind::too_many_trips, last_, extra_trips);
        for (const std::vector<int>& calls : cargo_calls(problem_, route_)) {
            if (!has_valid_layout(problem_, route_, calls)) {
                report(ViolationKind::bad_layout, calls.front());
            }
        }
    }

    void check_day() {
        const double back = result_.calls.back().depart;
        const double overtime =
            std::max(back - type_.shift.close, result_.totals.seconds - type_.longest_day_seconds);
        if (overtime > time_tolerance) report(ViolationKind::overtime, last_, overtime);
        const double beyond = result_.totals.metres - type_.most_metres;
        if (beyond > distance_tolerance) report(ViolationKind::too_far, last_, beyond);
        const int extra_tasks = result_.totals.tasks - type_.most_tasks;
        if (extra_tasks > 0) report(ViolationKind::too_many_tasks, last_, extra_tasks);
    }

    void check_day_load() {
        for (int d = 0; d < std::ssize(type_.most_load); ++d) {
            double load = 0;
            for (const Call& call : route_.calls) {
                if (call.kind != CallKind::task) continue;
                const Task& task = problem_.tasks[call.index];
                load += task.demand[d] + (task.pickup.empty() ? 0 : task.pickup[d]);
            }
            if (load > type_.most_load[d] * (1 + load_tolerance))
                report(ViolationKind::too_much_load, last_, load - type_.most_load[d], d);
        }
    }

    void check_break() {
        if (!type_.driver_break) return;
        const double overdue =
            std::max(result_.calls.back().depart - type_.driver_break->window.close,
                     result_.totals.seconds - type_.driver_break->after_seconds);
        const auto is_break = [](const Call& call) { return call.kind == CallKind::driver_break; };
        if (overdue > time_tolerance && std::ranges::none_of(route_.calls, is_break)) {
            report(ViolationKind::break_missed, last_, overdue);
        }
    }

    const Problem& problem_;
    const Route& route_;
    const VehicleType& type_;
    const RouteResult& result_;
    int index_;
    int last_;
    int last_turn_ = -1;
    std::vector<Violation>& violations_;
};

struct Where {
    int route = -1;
    int call = 0;
};

std::vector<Where> locate_tasks(const Problem& problem, const Plan& plan, Evaluation& evaluation) {
    std::vector<Where> where(problem.tasks.size());
    for (int route = 0; route < std::ssize(plan.routes); ++route) {
        const std::vector<Call>& calls = plan.routes[route].calls;
        for (int at = 0; at < std::ssize(calls); ++at) {
            if (calls[at].kind != CallKind::task) continue;
            if (where[calls[at].index].route >= 0) {
                evaluation.violations.push_back({ViolationKind::served_twice, route, at});
            } else {
                where[calls[at].index] = {route, at};
            }
        }
    }
    return where;
}

/// A repeat visit keeps its gap to the nearest earlier visit that is served.
void check_gaps(const Problem& problem, const std::vector<Where>& where, Evaluation& evaluation) {
    const auto start_of = [&](int task) {
        return evaluation.routes[where[task].route].calls[where[task].call].start;
    };
    for (int task = 0; task < std::ssize(problem.tasks); ++task) {
        int earlier = problem.tasks[task].follows;
        while (earlier >= 0 && where[earlier].route < 0) earlier = problem.tasks[earlier].follows;
        if (earlier < 0 || where[task].route < 0) continue;
        const double shortfall =
            start_of(earlier) + problem.tasks[task].least_gap_seconds - start_of(task);
        if (shortfall > time_tolerance) {
            evaluation.violations.push_back(
                {ViolationKind::gap_too_short, where[task].route, where[task].call, shortfall});
        }
    }
}

}  // namespace

Totals& Totals::operator+=(const Totals& other) {
    metres += other.metres;
    serving_metres += other.serving_metres;
    seconds += other.seconds;
    driving_seconds += other.driving_seconds;
    waiting_seconds += other.waiting_seconds;
    litres += other.litres;
    co2_kg += other.co2_kg;
    cost += other.cost;
    penalty += other.penalty;
    u_turns += other.u_turns;
    tasks += other.tasks;
    overtime_seconds += other.overtime_seconds;
    return *this;
}

Evaluation evaluate(const Problem& problem, const Plan& plan, int threads) {
    Evaluation evaluation;
    evaluation.routes.resize(plan.routes.size());
    parallel_for(plan.routes.size(), threads, [&](std::size_t route, int) {
        evaluation.routes[route] = simulate(problem, plan.routes[route]);
    });

    std::vector<int> in_use(problem.vehicle_types.size());
    for (int route = 0; route < std::ssize(plan.routes); ++route) {
        evaluation.totals += evaluation.routes[route].totals;
        RouteRules(problem, plan.routes[route], evaluation.routes[route], route,
                   evaluation.violations)
            .check();
        const int type = plan.routes[route].vehicle_type;
        if (++in_use[type] > problem.vehicle_types[type].count) {
            evaluation.violations.push_back({ViolationKind::too_many_vehicles, route, 0});
        }
    }

    const std::vector<Where> where = locate_tasks(problem, plan, evaluation);
    check_gaps(problem, where, evaluation);
    for (int task = 0; task < std::ssize(problem.tasks); ++task) {
        if (where[task].route >= 0) continue;
        evaluation.unserved.push_back(task);
        const double skip_cost = problem.tasks[task].skip_cost;
        if (skip_cost != never) evaluation.skip_cost += skip_cost;
    }
    return evaluation;
}

std::vector<Violation> violations_of(const Problem& problem, const Route& route) {
    std::vector<Violation> violations;
    const RouteResult result = simulate(problem, route);
    RouteRules(problem, route, result, 0, violations).check();
    return violations;
}

}  // namespace rahyab::model
