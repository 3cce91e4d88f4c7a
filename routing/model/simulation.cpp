#include "routing/model/simulation.hpp"

#include <algorithm>
#include <cmath>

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
            const Load& demand = problem.tasks[call.index].demand;
            for (std::size_t d = 0; d < load.size(); ++d) {
                load[d] = std::max(0.0, load[d] + (delivers ? -demand[d] : demand[d]));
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
    const double capacity = type.capacity[problem.weight_dimension];
    return capacity > 0 ? std::min(1.0, load[problem.weight_dimension] / capacity) : 0;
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

void find_times(const Problem& problem, const Route& route, RouteResult& result) {
    const VehicleType& type = problem.vehicle_types[route.vehicle_type];
    const Roads& roads = *problem.roads;
    const std::vector<double> period_starts = roads.period_starts();

    CallResult& first = result.calls.front();
    first.arrive = first.start = first.depart =
        std::max(type.shift.open, route.calls.front().not_before);
    Place place = first.from = route.calls.front().mode.exit;

    for (std::size_t at = 1; at < route.calls.size(); ++at) {
        const Call& call = route.calls[at];
        CallResult& previous = result.calls[at - 1];
        CallResult& here = result.calls[at];
        const bool moves = call.kind != CallKind::driver_break && call.mode.entry != anywhere;
        here.from = place;
        here.approach_share = share_of(problem, type, previous.load);
        if (moves) {
            here.approach = drive_when_open(period_starts, previous.depart, [&](double clock) {
                return roads.drive(route.vehicle_type, place, call.mode.entry, clock,
                                   here.approach_share);
            });
            place = call.mode.exit;
        }
        here.arrive = previous.depart + seconds_of(here.approach);
        here.start = std::max({here.arrive, call.not_before, window_of(problem, type, call).open});
        if (call.kind == CallKind::task && call.mode.entry != call.mode.exit) {
            here.service_share = (here.approach_share + share_of(problem, type, here.load)) / 2;
            here.service = drive_when_open(period_starts, here.start, [&](double clock) {
                return roads.serve(route.vehicle_type, call.mode.entry, call.mode.exit, clock,
                                   here.service_share);
            });
        }
        here.depart = here.start + seconds_of(here.service) + standing_seconds(problem, type, call);
    }
}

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
        step.waiting_seconds = std::max(0.0, still - standing_seconds(problem, type, call));
        step.cost += type.cost_per_second * still;
        step.penalty += problem.preferences.standing * still;
        if (call.kind == CallKind::task) {
            step.tasks = 1;
            spread = spread.with(problem.tasks[call.index].point);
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
    find_times(problem, route, result);
    find_totals(problem, route, result);
    return result;
}

Window window_of(const Problem& problem, const VehicleType& type, const Call& call) {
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
