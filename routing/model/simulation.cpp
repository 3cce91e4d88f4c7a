#include "routing/model/simulation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rahyab::model {
namespace {

void add(Totals& totals, const Drive& drive) {
    totals.metres += drive.metres;
    totals.driving_seconds += drive.seconds;
    totals.litres += drive.litres;
    totals.co2_kg += drive.co2_kg;
    totals.cost += drive.cost;
    totals.penalty += drive.penalty;
    totals.u_turns += drive.u_turns;
}

/// Numbers the trips and sums the demand of each.
void find_trips(const Problem& problem, const Route& route, RouteResult& result) {
    const TripResult empty{{}, Load(problem.dimensions.size())};
    result.trips = {empty};
    std::size_t last_task = 0;
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        if (route.calls[at].kind == CallKind::task) last_task = at;
    }
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        const Call& call = route.calls[at];
        result.calls[at].trip = static_cast<int>(result.trips.size()) - 1;
        if (call.kind == CallKind::task) {
            Load& load = result.trips.back().peak_load;
            for (std::size_t d = 0; d < load.size(); ++d) {
                load[d] += problem.tasks[call.index].demand[d];
            }
        } else if (call.kind == CallKind::transfer && at < last_task) {
            result.trips.push_back(empty);
        }
    }
}

void find_loads(const Problem& problem, const Route& route, RouteResult& result) {
    const bool delivers = problem.flow == Flow::delivery;
    const Load nothing(problem.dimensions.size());
    Load load = delivers ? result.trips.front().peak_load : nothing;
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        const Call& call = route.calls[at];
        if (call.kind == CallKind::task) {
            const Task& task = problem.tasks[call.index];
            Load& peak = result.trips[result.calls[at].trip].peak_load;
            for (std::size_t d = 0; d < load.size(); ++d) {
                load[d] = std::max(0.0, load[d] + (delivers ? -task.demand[d] : task.demand[d]));
                if (task.pickup.empty()) continue;
                load[d] += task.pickup[d];
                peak[d] = std::max(peak[d], load[d]);
            }
        } else if (call.kind == CallKind::transfer) {
            const bool reloads = delivers && at + 1 < route.calls.size() &&
                                 result.calls[at + 1].trip != result.calls[at].trip;
            load = reloads ? result.trips[result.calls[at + 1].trip].peak_load : nothing;
        }
        result.calls[at].load = load;
    }
}

double share_of(const Problem& problem, const VehicleType& type, const Load& load) {
    if (load.empty()) return 0;
    const int weight = weight_dimension(problem, type);
    const double capacity = type.capacity[weight];
    return capacity > 0 ? std::min(1.0, load[weight] / capacity) : 0;
}

double standing_seconds(const Problem& problem, const VehicleType& type, const Call& call) {
    if (call.kind == CallKind::task) return problem.tasks[call.index].service_seconds;
    if (call.kind == CallKind::transfer) return problem.sites[call.index].service_seconds;
    if (call.kind == CallKind::driver_break && type.driver_break) return type.driver_break->seconds;
    return 0;
}

/// Drives at `clock` or, if a closure bars the way, when the first period that allows it starts.
template <typename Attempt>
Drive drive_when_open(const std::vector<double>& period_starts, double& clock, Attempt attempt) {
    Drive drive = attempt(clock);
    for (std::size_t period = 1; period < period_starts.size(); ++period) {
        if (drive.seconds != never) break;
        if (period_starts[period] <= clock) continue;
        drive = attempt(period_starts[period]);
        if (drive.seconds != never) clock = period_starts[period];
    }
    return drive.seconds == never ? Drive{.seconds = never} : drive;
}

/// A drive with no legal way takes no time, so that the rest of the day can still be measured.
double seconds_of(const Drive& drive) {
    return drive.seconds == never ? 0 : drive.seconds;
}

/// Takes a vehicle from call to call against the clock.
class Clock {
public:
    Clock(const Problem& problem, const Route& route, RouteResult& result)
        : problem_(problem),
          route_(route),
          type_(problem.vehicle_types[route.vehicle_type]),
          roads_(*problem.roads),
          period_starts_(roads_.period_starts()),
          calls_(result.calls),
          ready_(result.trips.size()) {
        for (std::size_t at = 0; at < calls_.size(); ++at) {
            if (route.calls[at].kind != CallKind::task) continue;
            double& ready = ready_[calls_[at].trip];
            ready = std::max(ready, problem.tasks[route.calls[at].index].ready);
        }
    }

    void run() {
        CallResult& first = calls_.front();
        first.arrive = first.start = first.depart =
            std::max(type_.shift.open, route_.calls.front().not_before);
        place_ = first.from = route_.calls.front().mode.exit;
        for (std::size_t at = 1; at < calls_.size(); ++at) {
            approach(at);
            stay(at);
        }
    }

private:
    void approach(std::size_t at) {
        const Call& call = route_.calls[at];
        CallResult& previous = calls_[at - 1];
        CallResult& here = calls_[at];
        here.from = place_;
        here.approach_share = share_of(problem_, type_, previous.load);
        if (call.kind == CallKind::driver_break) {
            if (call.is_on_the_way && at + 1 < calls_.size()) drive_to_halt(at);
        } else if (call.mode.entry != anywhere) {
            if (!previous.halts_drive) here.approach = set_off(at, call.mode.entry);
            place_ = call.mode.exit;
        }
        here.arrive = previous.depart + seconds_of(here.approach);
    }

    /// From the call before `at`, once the trip's goods are ready and the way is open.
    Drive set_off(std::size_t at, Place to) {
        double& depart = calls_[at - 1].depart;
        depart = std::max(depart, ready_[calls_[at].trip]);
        return drive_when_open(period_starts_, depart, [&](double clock) {
            return roads_.drive(route_.vehicle_type, place_, to, clock, calls_[at].approach_share);
        });
    }

    void drive_to_halt(std::size_t at) {
        const Call& next = route_.calls[at + 1];
        if (!type_.driver_break || next.kind == CallKind::driver_break ||
            next.mode.entry == anywhere) {
            return;
        }
        const Halt halt{type_.driver_break->window.open, type_.driver_break->seconds};
        double& depart = calls_[at - 1].depart;
        const double finished = depart;
        const Drive whole = set_off(at, next.mode.entry);
        if (whole.seconds == never || depart >= halt.time) {
            depart = finished;
            return;
        }
        const HaltedDrive halves = roads_.drive_with_halt(
            route_.vehicle_type, place_, next.mode.entry, depart, calls_[at].approach_share, halt);
        calls_[at].approach = halves.before;
        calls_[at].halts_drive = true;
        calls_[at + 1].approach = halves.after;
    }

    void stay(std::size_t at) {
        const Call& call = route_.calls[at];
        CallResult& here = calls_[at];
        if (call.kind == CallKind::task) {
            const Task& task = problem_.tasks[call.index];
            here.setup_seconds = setup_seconds(std::exchange(last_task_, &task), task);
        } else if (call.kind == CallKind::transfer) {
            last_task_ = nullptr;
        }
        here.start = window_of(problem_, type_, call)
                         .first_start(std::max(here.arrive + here.setup_seconds, call.not_before));
        if (call.kind == CallKind::task && call.mode.entry != call.mode.exit) {
            here.service_share = (here.approach_share + share_of(problem_, type_, here.load)) / 2;
            here.service = drive_when_open(period_starts_, here.start, [&](double clock) {
                return roads_.serve(route_.vehicle_type, call.mode.entry, call.mode.exit, clock,
                                    here.service_share);
            });
        }
        here.depart =
            here.start + seconds_of(here.service) + standing_seconds(problem_, type_, call);
    }

    const Problem& problem_;
    const Route& route_;
    const VehicleType& type_;
    const Roads& roads_;
    std::vector<double> period_starts_;
    std::vector<CallResult>& calls_;
    std::vector<double> ready_;  ///< By trip.
    Place place_ = anywhere;
    const Task* last_task_ = nullptr;
};

void find_totals(const Problem& problem, const Route& route, RouteResult& result) {
    const VehicleType& type = problem.vehicle_types[route.vehicle_type];
    Spread spread;
    double clock = result.calls.front().start;
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        const Call& call = route.calls[at];
        const CallResult& here = result.calls[at];
        Totals step;
        if (here.approach.seconds != never) add(step, here.approach);
        if (here.service.seconds != never) add(step, here.service);
        step.serving_metres = here.service.metres;
        step.seconds = here.depart - clock;
        const double still = step.seconds - step.driving_seconds;
        step.waiting_seconds =
            std::max(0.0, still - here.setup_seconds - standing_seconds(problem, type, call));
        step.cost += type.cost_per_second * still;
        step.penalty += problem.preferences.standing * still;
        if (call.kind == CallKind::task) {
            step.tasks = 1;
            spread = spread.with(problem.tasks[call.index].point);
            step.penalty += stranger_penalty(problem.tasks[call.index], route.vehicle_type);
        }
        if (at + 1 == route.calls.size()) {
            step.overtime_seconds =
                type.overtime_worked(here.depart, here.depart - result.calls.front().start);
            step.cost += type.overtime.surcharge * step.overtime_seconds;
        }
        result.trips[here.trip].totals += step;
        result.totals += step;
        clock = here.depart;
    }
    result.totals.cost += type.fixed_cost;
    result.totals.penalty += preference_penalty(problem.preferences, result.totals.seconds, spread);
}

}  // namespace

RouteResult simulate(const Problem& problem, const Route& route) {
    RouteResult result;
    result.calls.resize(route.calls.size());
    find_trips(problem, route, result);
    find_loads(problem, route, result);
    Clock(problem, route, result).run();
    find_totals(problem, route, result);
    return result;
}

Hours window_of(const Problem& problem, const VehicleType& type, const Call& call) {
    if (call.kind == CallKind::task) return problem.tasks[call.index].window;
    if (call.kind == CallKind::transfer) return problem.sites[call.index].window;
    if (call.kind == CallKind::driver_break && type.driver_break) return type.driver_break->window;
    return {};
}

Spread Spread::with(Point point) const {
    return {count + 1, sum_x + point.x, sum_y + point.y,
            sum_of_squares + point.x * point.x + point.y * point.y};
}

Spread Spread::operator+(const Spread& other) const {
    return {count + other.count, sum_x + other.sum_x, sum_y + other.sum_y,
            sum_of_squares + other.sum_of_squares};
}

double Spread::kilometres() const {
    return std::sqrt(std::max(0.0, count * sum_of_squares - sum_x * sum_x - sum_y * sum_y)) / 1000;
}

double preference_penalty(const Preferences& preferences, double seconds, const Spread& spread) {
    const double hours = seconds / 3600;
    return preferences.balance * hours * hours + preferences.compactness * spread.kilometres();
}

}  // namespace rahyab::model
