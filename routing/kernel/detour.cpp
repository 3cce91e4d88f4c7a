#include "routing/kernel/detour.hpp"

#include <algorithm>

#include "routing/kernel/timetable.hpp"

namespace rahyab::search {
namespace {

using model::never;

/// The new stretch, from leaving the visit before it to arriving at the visit after it.
struct Stretch {
    double arrive = 0;
    double cost = 0;
    double busy = 0;
    double standing = 0;
    double leave_by = never;  ///< The latest departure that keeps its own windows.
    bool is_on_time = true;
};

double load_share(const Workspace& work, const Tour& tour, int task) {
    if (work.dimensions == 0) return 0;
    const int weight = work.problem.weight_dimension;
    return work.demand(task)[weight] * work.fleets[tour.type].shares[weight];
}

Stretch drive_stretch(const Workspace& work, const Windows& windows, const Tour& tour, int position,
                      std::span<const int> chain) {
    const LegCosts& legs = *work.fleets[tour.type].legs;
    const bool delivers = work.problem.flow == model::Flow::delivery;
    const bool joins_trip = chain.size() == 1;
    const double others =
        work.uses.varying_legs && joins_trip ? tour.pricing[position].load_share : 0;

    Stretch stretch{tour.timing[position - 1].depart};
    const auto travel = [&](std::size_t cell, double share) {
        const Leg leg = legs.travel(cell, stretch.arrive);
        stretch.cost += leg.cost + leg.full_cost * share;
        stretch.busy += leg.finish - leg.start;
        stretch.arrive = leg.finish;
    };
    int from = tour.visits[position - 1].node;
    double own = 0;
    for (const int node : chain) {
        const int stop = work.nodes[node].stop;
        const double share = work.is_task(stop) ? load_share(work, tour, stop) : 0;
        travel(legs.cell(from, node), others + (delivers ? share : own));
        stretch.leave_by = std::min(stretch.leave_by, windows[stop].close - stretch.busy);
        stretch.arrive = std::max(stretch.arrive, windows[stop].open);
        stretch.is_on_time &= stretch.arrive <= windows[stop].close + time_slack;
        if (work.uses.streets) travel(legs.service_cell(node), others + share / 2);
        stretch.arrive += work.standing[stop];
        stretch.busy += work.standing[stop];
        stretch.standing += work.standing[stop];
        own = delivers ? 0 : share;
        from = node;
    }
    travel(legs.cell(from, tour.visits[position].node), others + own);
    stretch.is_on_time &= stretch.arrive <= tour.timing[position].latest + time_slack;
    return stretch;
}

/// What carrying the task's load along the rest of its trip costs.
double carrying_cost(const Workspace& work, const Tour& tour, int position, int task) {
    const Trip trip = tour.trips[tour.trip_at(position)];
    const std::vector<Pricing>& pricing = tour.pricing;
    const double full = work.problem.flow == model::Flow::delivery
                            ? pricing[position - 1].carrying - pricing[trip.first - 1].carrying
                            : pricing[trip.closer].carrying - pricing[position].carrying;
    return full * load_share(work, tour, task);
}

double day_without_break(const Tour& tour) {
    const double leave = std::min(tour.pricing.back().leave_by, tour.timing.front().latest);
    return std::max(tour.pricing.back().busy, tour.timing.back().depart - leave);
}

/// What the longer day costs beyond the driving time, which the legs already pay for.
double longer_day_cost(const Workspace& work, const Tour& tour, int position,
                       const Stretch& stretch) {
    const model::VehicleType& type = *work.fleets[tour.type].type;
    const Pricing& before = tour.pricing[position - 1];
    const Timing& next = tour.timing[position];
    const double old_busy = tour.pricing.back().busy;
    const double rest = old_busy - tour.pricing[position].busy + (next.depart - next.start);
    const double so_far = before.busy + stretch.busy;

    const double back = std::max(stretch.arrive + rest, tour.pricing[position].back_from);
    const double leave =
        std::min({before.leave_by, stretch.leave_by - before.busy, next.latest - so_far});
    const double seconds = std::max(so_far + rest, back - leave);
    const bool has_break = type.driver_break && back > type.driver_break->window.close + time_slack;
    const double pause = has_break ? type.driver_break->seconds : 0;
    const double longest = std::min(type.longest_day_seconds, type.shift.close - type.shift.open);
    if (!(std::max(seconds, so_far + rest + pause) <= longest + time_slack)) return never;

    const double new_pause = tour.day.break_after < 0 ? pause : 0;
    const double added = seconds - day_without_break(tour) + new_pause;
    const double added_moving = so_far + rest - old_busy - stretch.standing;
    const double hours = tour.day.seconds() / 3600;
    const double added_hours = added / 3600;
    return work.fleets[tour.type].standing_price * (added - added_moving) +
           work.problem.preferences.balance * added_hours * (2 * hours + added_hours);
}

}  // namespace

double detour_cost(const Workspace& work, const Windows& windows, const Tour& tour, int position,
                   std::span<const int> chain) {
    const Stretch stretch = drive_stretch(work, windows, tour, position, chain);
    if (!stretch.is_on_time || stretch.arrive == never) return never;
    double cost = stretch.cost;
    if (work.uses.varying_legs) {
        cost -= tour.pricing[position].leg_cost;
        if (chain.size() == 1)
            cost += carrying_cost(work, tour, position, work.nodes[chain[0]].stop);
    } else {
        cost -= tour.visits[position].cost;
    }
    return work.uses.day_length ? cost + longer_day_cost(work, tour, position, stretch) : cost;
}

double idle_cost(const Workspace& work, const Tour& tour) {
    const double price = work.fleets[tour.type].standing_price;
    if (price == 0 || !tour.is_drivable) return 0;
    return price * (day_without_break(tour) - tour.pricing.back().busy);
}

}  // namespace rahyab::search
