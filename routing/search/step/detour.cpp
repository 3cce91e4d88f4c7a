#include "routing/search/step/detour.hpp"

#include <array>

#include "routing/kernel/days/edits.hpp"

namespace rahyab::search {
namespace {

using kernel::Day;
using kernel::Leg;
using kernel::Legs;
using kernel::Summary;
using kernel::TimeSpan;
using kernel::Trip;
using kernel::Visit;

double load_share(const kernel::Workspace& work, int type, const Amount* load) {
    if (!work.uses.load_costs) return 0;
    const int weight = work.rules[type].weight;
    return load[weight].value * work.rules[type].shares[weight];
}

/// What a path of nodes adds to a day's distance, in place of the leg between its ends.
Metres added_metres(const Legs& legs, std::span<const int> path, Seconds hour) {
    Metres added = Metres() - legs.metres(legs.cell(path.front(), path.back()), hour);
    for (std::size_t at = 1; at < path.size(); ++at) {
        added += legs.metres(legs.cell(path[at - 1], path[at]), hour);
        if (at + 1 < path.size()) added += legs.metres(legs.service_cell(path[at]), hour);
    }
    return added;
}

}  // namespace

inline double DetourPricer::day_cost(const Day& day, int task) const {
    double cost = 0;
    if (work_.uses.compactness) {
        const model::Spread wider = day.spread.with(work_.problem.tasks[task].point);
        cost +=
            work_.problem.preferences.compactness * (wider.kilometres() - day.spread.kilometres());
    }
    if (work_.uses.affinities) cost += work_.rules[day.type].penalties[task];
    if (work_.uses.day_loads) {
        const double overload = solution_.day_overload(day, task);
        if (overload > 0)
            cost += solution_.prices.overload * (overload - solution_.day_overload(day));
    }
    return cost;
}

double DetourPricer::enlarging_cost(const Trip& trip, int task) const {
    if (trip.day < 0 || working_trips(solution_, trip.day) != 1) return model::never;
    const Amount load = trip.load[0] + work_.demand(task)[0];
    const double driving = trip.summary.cost / driving_prices_[trip.type];
    double least = model::never;
    for (int type = 0; type < std::ssize(work_.rules); ++type) {
        const kernel::VehicleRules& rules = work_.rules[type];
        if (rules.capacity[0] >= load && type != trip.type && solution_.idle_vehicles(type) > 0)
            least = std::min(least, rules.fixed_cost + driving * driving_prices_[type]);
    }
    return std::max(0.0, least - work_.rules[trip.type].fixed_cost - trip.summary.cost);
}

double DetourPricer::peak_cost(const Trip& trip, int position, int task) const {
    double overload = 0;
    for (int d = 0; d < work_.dimensions; ++d) {
        const kernel::Peaks& peaks = trip.peaks[(position - 1) * work_.dimensions + d];
        const Amount most =
            max(peaks.before + work_.demand(task)[d], peaks.after + work_.pickup(task)[d]);
        overload += excess(most, trip.capacity[d]).value * work_.rules[trip.type].shares[d];
    }
    return solution_.prices.overload * std::max(0.0, overload - trip.overload);
}

void DetourPricer::find_terms(int index, int task, TripTerms& terms) const {
    const Trip& trip = solution_.trip(index);
    const Day& day = solution_.day(trip.day);
    const kernel::VehicleRules& rules = work_.rules[day.type];
    const kernel::Steering& steering = solution_.prices.steering;
    terms.surcharge = overload_cost(trip, task) + day_cost(day, task);
    terms.needs_pricing = work_.uses.day_limits || work_.uses.varying_legs() ||
                          work_.uses.pickups || work_.uses.overtime || work_.uses.several_windows;
    if (!work_.uses.times) return;

    const bool is_alone = day.trips.size() == 1;
    terms.begins = is_alone ? Seconds() : solution_.before(index).earliest_end();
    terms.due = is_alone ? Seconds(model::never) : solution_.after(index).latest;
    if (work_.uses.ready_times) {
        const Seconds ready(work_.problem.tasks[task].ready);
        const Seconds rest = trip.break_after == 0 ? rules.driver_break->length : Seconds();
        terms.begins = max(terms.begins, max(ready, trip.ready) - rest);
        terms.needs_pricing = true;
        // Waiting for the goods would make an earlier visit late.
        if (ready > max(trip.ready, trip.summary.time.latest + rest) + kernel::time_slack &&
            rules.type->may_leave_late && solution_.prices.lateness == kernel::forbidden) {
            terms.surcharge = model::never;
        }
    }
    terms.waiting = day.times.waiting;
    terms.spare = excess(rules.longest_day, day.times.duration) + terms.waiting;
    if (!work_.uses.task_windows) {
        const Seconds arrive =
            max(trip.opening.earliest, terms.begins) + trip.summary.busy - trip.closing.duration;
        terms.spare = min(terms.spare, excess(is_due(terms, trip.closing), arrive));
    }
    terms.spare += kernel::time_slack;

    terms.second_price = second_price(work_, steering, day);
    terms.waiting_credit = terms.second_price + rules.standing_price + steering.waiting;
    const bool starts_break = rules.driver_break && !day.has_break;
    const bool may_wait = work_.uses.task_windows || terms.waiting > Seconds();
    terms.needs_pricing |= starts_break || (may_wait && (work_.uses.day_length || !is_alone));
    terms.surcharge += rules.standing_price * work_.standing[work_.first_node(task)].value;
}

Detour DetourPricer::varying_detour(const Trip& trip, int position, int node) const {
    const Legs& legs = *work_.rules[trip.type].legs;
    const int task = work_.nodes[node].task;
    const Visit& next = trip.visits[position];
    const TimeSpan own = solution_.editor().span_of(legs, node, task);
    const Leg in = legs.at(legs.cell(trip.visits[position - 1].node, node), Seconds(next.hour));
    const Seconds goes_on = max(Seconds(next.hour + in.seconds), own.earliest) + own.duration;
    const Leg out = legs.at(legs.cell(node, next.node), goes_on);
    Detour detour{in.cost + out.cost - next.leg.cost, Seconds(in.seconds), Seconds(out.seconds)};
    if (!work_.uses.load_costs) return detour;

    const kernel::Haul& haul = trip.hauls[position];
    const double service = legs.service(node).full_cost;
    const double there = haul.before + in.full_cost + service / 2;
    const double onward =
        service / 2 + out.full_cost + trip.hauls.back().before - haul.before - next.leg.full_cost;
    detour.cost += haul.share * (in.full_cost + service + out.full_cost - next.leg.full_cost) +
                   load_share(work_, trip.type, work_.demand(task)) *
                       (work_.problem.flow == model::Flow::delivery ? there : onward);
    if (work_.uses.pickups)
        detour.cost += load_share(work_, trip.type, work_.pickup(task)) * onward;
    return detour;
}

/// A settled day's cost is exact, so both sides are estimated here.
double DetourPricer::rise(const Day& day, const Summary& longer) const {
    const auto cost = [&](const Summary& summary) {
        return cost_of(work_, solution_.prices.steering, day, summary,
                       estimate_times(work_.rules[day.type], summary, day.has_break));
    };
    return solution_.prices.rise(cost(day.summary), cost(longer));
}

double DetourPricer::price(int index, int position, int node) const {
    const Trip& trip = solution_.trip(index);
    const Day& day = solution_.day(trip.day);
    const Legs& legs = *work_.rules[trip.type].legs;
    const kernel::TripEditor& editor = solution_.editor();
    const int task = work_.nodes[node].task;
    const int from = trip.visits[position - 1].node;
    const Visit& next = trip.visits[position];

    Detour detour;
    if (work_.uses.varying_legs()) {
        detour = varying_detour(trip, position, node);
    } else {
        const Leg in = legs.usual(legs.cell(from, node));
        const Leg out = legs.usual(legs.cell(node, next.node));
        detour = {1.0 * in.cost + out.cost - next.leg.cost, Seconds(in.seconds),
                  Seconds(out.seconds)};
    }
    Summary longer = day.summary;
    longer.cost += detour.cost + legs.service(node).cost;
    ++longer.tasks;
    if (work_.uses.day_metres)
        longer.metres += added_metres(legs, std::array{from, node, next.node}, Seconds(next.hour));
    if (work_.uses.times) {
        const TimeSpan own = editor.span_of(legs, node, task);
        const Seconds added = detour.in + own.duration + detour.out - Seconds(next.leg.seconds);
        longer.busy += added;
        longer.moving += added - work_.standing[node];
        const auto front = [&] {
            const Seconds ready(work_.uses.ready_times ? work_.problem.tasks[task].ready : 0);
            return ready > trip.ready ? editor.setting_off(trip, position - 1, ready)
                                      : editor.setting_off(trip, position - 1);
        };
        longer.time =
            work_.uses.task_windows
                ? join(join(front(), detour.in, own), detour.out, editor.tail(trip, position))
                : join(trip.opening, trip.summary.busy + added - trip.closing.duration,
                       trip.closing);
        if (day.trips.size() > 1)
            longer.time = join(join(solution_.before(index), longer.time), solution_.after(index));
    }
    return (work_.uses.pickups ? peak_cost(trip, position, task) : overload_cost(trip, task)) +
           day_cost(day, task) + rise(day, longer);
}

double DetourPricer::price_new_trip(int number, int turn, int node, int transfer,
                                    double bound) const {
    const Day& day = solution_.day(number);
    const kernel::VehicleRules& rules = work_.rules[day.type];
    const Legs& legs = *rules.legs;
    const kernel::TripEditor& editor = solution_.editor();
    // At the end of a day without a last transfer, the transfer comes first.
    const bool ends_day = turn == std::ssize(day.trips);
    const int index = day.trips[ends_day ? turn - 1 : turn];
    const Trip& trip = solution_.trip(index);
    const int position = ends_day ? trip.last() : 1;
    const Visit& next = trip.visits[position];
    const std::array path{trip.visits[position - 1].node, ends_day ? transfer : node,
                          ends_day ? node : transfer, next.node};
    const double least = legs.cost(path[0], path[1]) + legs.cost(path[1], path[2]) +
                         legs.cost(path[2], path[3]) - next.leg.cost;
    if (least >= bound) return least;

    const int task = work_.nodes[node].task;
    if (work_.uses.streams &&
        !takes(work_.problem.sites[work_.nodes[transfer].site], work_.problem.tasks[task].demand)) {
        return model::never;
    }
    const TimeSpan own = editor.span_of(legs, node, task);
    const TimeSpan call = editor.closing_of(rules, transfer);
    const std::array spans{ends_day ? call : own, ends_day ? own : call};
    std::array<Leg, 3> drives;
    Seconds clock(next.hour);
    Summary longer = day.summary;
    for (std::size_t at = 0; at < drives.size(); ++at) {
        drives[at] = legs.at(legs.cell(path[at], path[at + 1]), clock);
        if (at < spans.size())
            clock =
                max(clock + Seconds(drives[at].seconds), spans[at].earliest) + spans[at].duration;
        longer.cost += drives[at].cost;
        longer.moving += Seconds(drives[at].seconds);
    }
    const int loaded_leg =
        (ends_day ? 1 : 0) + (work_.problem.flow == model::Flow::delivery ? 0 : 1);
    longer.cost += legs.service(node).cost - next.leg.cost +
                   load_share(work_, day.type, work_.demand(task)) * drives[loaded_leg].full_cost;
    longer.moving += Seconds(legs.service(node).seconds - next.leg.seconds);
    longer.busy += longer.moving - day.summary.moving + work_.standing[node] + call.duration;
    ++longer.tasks;
    if (work_.uses.day_metres) longer.metres += added_metres(legs, path, Seconds(next.hour));
    if (work_.uses.times) {
        const TimeSpan front = ends_day ? editor.before_closing(trip) : editor.head(trip, 0);
        const TimeSpan back = ends_day ? trip.closing : editor.after_opening(trip);
        TimeSpan span = join(solution_.before(index), front);
        for (std::size_t at = 0; at < spans.size(); ++at) {
            if (work_.uses.ready_times && path[at + 1] == node)
                span = join(span, kernel::not_before(Seconds(work_.problem.tasks[task].ready)));
            span = join(span, Seconds(drives[at].seconds), spans[at]);
        }
        if (work_.uses.ready_times && !ends_day) span = join(span, kernel::not_before(trip.ready));
        longer.time =
            join(join(span, Seconds(drives.back().seconds), back), solution_.after(index));
    }
    return day_cost(day, task) + rise(day, longer);
}

}  // namespace rahyab::search
