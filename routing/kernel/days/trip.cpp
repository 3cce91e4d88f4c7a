#include "routing/kernel/days/trip.hpp"

#include <algorithm>
#include <utility>

namespace rahyab::kernel {

Windows given_windows(const model::Problem& problem) {
    Windows windows;
    windows.reserve(problem.tasks.size());
    for (const model::Task& task : problem.tasks) windows.push_back(task.window);
    return windows;
}

Seconds TripEditor::break_length(const Trip& trip) const {
    return trip.break_after == no_break ? Seconds() : work_.rules[trip.type].driver_break->length;
}

TimeSpan TripEditor::closing_of(const VehicleRules& rules, int node) const {
    if (!work_.nodes[node].is_transfer) return {.latest = rules.shift_close};
    const model::Window& hours = work_.hours[node];
    return {work_.standing[node], Seconds(), Seconds(hours.open), Seconds(hours.close)};
}

TimeSpan TripEditor::before_closing(const Trip& trip) const {
    if (work_.uses.task_windows) return head(trip, trip.last() - 1);
    TimeSpan span = trip.opening;
    span.duration =
        trip.summary.busy - trip.closing.duration - Seconds(trip.visits.back().leg.seconds);
    return span;
}

TimeSpan TripEditor::after_opening(const Trip& trip) const {
    if (work_.uses.task_windows || trip.tasks() == 0) return tail(trip, 1);
    const Seconds done = head(trip, 0).duration + Seconds(trip.visits[1].leg.seconds);
    return join({trip.summary.busy - trip.closing.duration - done}, trip.closing);
}

TimeSpan TripEditor::setting_off(const Trip& trip, int position, Seconds ready) const {
    TimeSpan span = join(head(trip, 0), not_before(ready));
    for (int at = 1; at <= position; ++at) {
        const Visit& visit = trip.visits[at];
        span =
            join(span, Seconds(visit.leg.seconds), span_of(legs_of(trip), visit.node, visit.task));
        if (at == trip.break_after) span.duration += break_length(trip);
    }
    return span;
}

void TripEditor::extend_heads(const Trip& trip, int position) const {
    const Legs& legs = legs_of(trip);
    int at = static_cast<int>(trip.heads.size());
    trip.heads.resize(position + 1);
    TimeSpan span = at == 0 ? trip.opening : trip.heads[at - 1];
    for (; at <= position; ++at) {
        const Visit& visit = trip.visits[at];
        if (at == 1 && work_.uses.ready_times) span = join(span, not_before(trip.ready));
        if (at > 0)
            span = join(span, Seconds(visit.leg.seconds), span_of(legs, visit.node, visit.task));
        if (at == trip.break_after) span.duration += break_length(trip);
        trip.heads[at] = span;
    }
}

void TripEditor::extend_tails(const Trip& trip, int position) const {
    const Legs& legs = legs_of(trip);
    const int last = trip.last();
    if (trip.tails.empty()) trip.tails.push_back(trip.closing);
    int at = last - static_cast<int>(trip.tails.size());
    TimeSpan span = trip.tails.back();
    trip.tails.resize(last - position + 1);
    for (; at >= position; --at) {
        const Visit& visit = trip.visits[at];
        TimeSpan own = span_of(legs, visit.node, visit.task);
        if (at == trip.break_after) own.duration += break_length(trip);
        span = join(own, Seconds(trip.visits[at + 1].leg.seconds), span);
        trip.tails[last - at] = span;
    }
}

void TripEditor::touch(Trip& trip, int first, int last) {
    const int after = trip.last() - last;
    trip.same_front = std::min(trip.same_front, first);
    trip.same_back = std::min(trip.same_back, after);
    if (std::ssize(trip.heads) > first) trip.heads.resize(first);
    if (std::ssize(trip.tails) > after) trip.tails.resize(after);
}

[[gnu::always_inline]] inline void TripEditor::link(Trip& trip, int position) const {
    const Legs& legs = legs_of(trip);
    Visit& visit = trip.visits[position];
    visit.leg = legs.at(legs.cell(trip.visits[position - 1].node, visit.node), Seconds(visit.hour));
}

[[gnu::always_inline]] inline void TripEditor::count_leg(Trip& trip, int position,
                                                         double sign) const {
    const Visit& visit = trip.visits[position];
    Summary& summary = trip.summary;
    summary.cost += sign * visit.leg.cost;
    if (work_.uses.times) {
        summary.moving += sign * Seconds(visit.leg.seconds);
        summary.busy += sign * Seconds(visit.leg.seconds);
    }
    if (work_.uses.day_metres) {
        const Legs& legs = legs_of(trip);
        const Seconds hour(visit.hour);
        summary.metres +=
            sign * (legs.metres(legs.cell(trip.visits[position - 1].node, visit.node), hour) +
                    legs.metres(legs.service_cell(visit.node), hour));
    }
}

[[gnu::always_inline]] inline void TripEditor::count_task(Trip& trip, const Visit& visit,
                                                          double sign) const {
    const Leg& service = legs_of(trip).service(visit.node);
    Summary& summary = trip.summary;
    summary.cost += sign * service.cost;
    if (work_.uses.affinities) summary.cost += sign * work_.rules[trip.type].penalties[visit.task];
    if (work_.uses.times) {
        summary.moving += sign * Seconds(service.seconds);
        summary.busy += sign * (Seconds(service.seconds) + work_.standing[visit.node]);
    }
    const Amount* demand = work_.demand(visit.task);
    for (int d = 0; d < work_.dimensions; ++d) trip.load[d] += sign * demand[d];
}

void TripEditor::insert(Trip& trip, int position, std::span<const int> nodes) const {
    const bool had_way = has_way(trip.summary.cost);
    const int count = static_cast<int>(nodes.size());
    count_leg(trip, position, -1);
    trip.visits.insert(trip.visits.begin() + position, count, Visit(trip.visits[position]));
    for (int at = position; at < position + count; ++at) {
        Visit& visit = trip.visits[at];
        visit.node = nodes[at - position];
        visit.task = work_.nodes[visit.node].task;
        link(trip, at);
        count_leg(trip, at, 1);
        count_task(trip, visit, 1);
        if (!work_.uses.traffic) continue;
        const TimeSpan own = span_of(legs_of(trip), visit.node, visit.task);
        const Seconds start = max(Seconds(visit.hour + visit.leg.seconds), own.earliest);
        trip.visits[at + 1].hour = static_cast<float>((start + own.duration).value);
    }
    link(trip, position + count);
    count_leg(trip, position + count, 1);
    trip.summary.tasks += count;
    if (trip.break_after >= position) trip.break_after += count;
    touch(trip, position, position + count - 1);
    if (!had_way) sum_up(trip);
}

void TripEditor::erase(Trip& trip, int first, int end) const {
    const bool had_way = has_way(trip.summary.cost);
    for (int at = first; at < end; ++at) {
        count_leg(trip, at, -1);
        count_task(trip, trip.visits[at], -1);
    }
    count_leg(trip, end, -1);
    trip.visits[end].hour = trip.visits[first].hour;
    touch(trip, first, end - 1);
    trip.visits.erase(trip.visits.begin() + first, trip.visits.begin() + end);
    link(trip, first);
    count_leg(trip, first, 1);
    trip.summary.tasks -= end - first;
    if (trip.break_after >= end) {
        trip.break_after -= end - first;
    } else if (trip.break_after >= first) {
        trip.break_after = first - 1;
        touch(trip, first - 1, first - 1);
    }
    // Sums that held a leg without a way have lost their precision.
    if (!had_way) sum_up(trip);
}

void TripEditor::assign(Trip& trip, std::span<const int> nodes) const {
    const int size = static_cast<int>(nodes.size());
    const int common = std::min(size, trip.size());
    int front = 0;
    while (front < common && trip.visits[front].node == nodes[front]) ++front;
    touch(trip, front, trip.last());
    const float hour = trip.visits.empty() ? 0 : trip.visits[std::min(front, trip.last())].hour;
    trip.visits.resize(size);
    for (int at = front; at < size; ++at) {
        trip.visits[at] = {nodes[at], work_.nodes[nodes[at]].task, {}, hour};
        if (at > 0) link(trip, at);
    }
    trip.break_after = std::min(trip.break_after, size - 2);
    if (trip.break_after != no_break) touch(trip, trip.break_after, trip.last());
    sum_up(trip);
}

void TripEditor::replace(Trip& trip, int position, int node) const {
    trip.visits[position].node = node;
    if (position > 0) link(trip, position);
    if (position < trip.last()) link(trip, position + 1);
    touch(trip, position, position);
}

void TripEditor::set_break(Trip& trip, int after, bool is_prompt) const {
    trip.summary.busy -= break_length(trip);
    for (const int position : {trip.break_after, after}) {
        if (position != no_break) touch(trip, position, position);
    }
    trip.break_after = after;
    trip.is_break_prompt = is_prompt;
    trip.summary.busy += break_length(trip);
}

void TripEditor::sum_up(Trip& trip) const {
    trip.summary = {.tasks = trip.size() - 2};
    trip.load.assign(work_.dimensions, Amount());
    for (int at = 1; at < trip.last(); ++at) {
        count_leg(trip, at, 1);
        count_task(trip, trip.visits[at], 1);
    }
    count_leg(trip, trip.last(), 1);
    trip.closing = closing_of(work_.rules[trip.type], trip.visits.back().node);
    trip.summary.busy += trip.closing.duration + break_length(trip);
}

void TripEditor::price_load(Trip& trip) const {
    const Legs& legs = legs_of(trip);
    const int weight = work_.rules[trip.type].weight;
    const double unit = work_.rules[trip.type].shares[weight];
    const bool delivers = work_.problem.flow == model::Flow::delivery;
    const double direction = delivers ? -unit : unit;
    Haul haul{delivers ? unit * trip.load[weight].value : 0};
    double cost = 0;
    trip.hauls.resize(trip.size() + 1);
    for (int at = 1; at <= trip.last(); ++at) {
        const Visit& visit = trip.visits[at];
        trip.hauls[at] = haul;
        double change = visit.task < 0 ? 0 : direction * work_.demand(visit.task)[weight].value;
        if (work_.uses.pickups && visit.task >= 0)
            change += unit * work_.pickup(visit.task)[weight].value;
        const double service = legs.service(visit.node).full_cost;
        cost += visit.leg.full_cost * haul.share + service * (haul.share + change / 2);
        haul = {haul.share + change, haul.before + visit.leg.full_cost + service};
    }
    trip.hauls.back() = haul;
    trip.summary.load_cost = cost;
}

void TripEditor::find_peaks(Trip& trip) const {
    const int count = work_.dimensions;
    trip.peaks.resize(std::size_t{1} * trip.last() * count);
    for (int d = 0; d < count; ++d) {
        Amount on_board = trip.load[d];
        Amount most = on_board;
        trip.peaks[d] = {most, on_board};
        for (int at = 1; at < trip.last(); ++at) {
            const int task = trip.visits[at].task;
            on_board += work_.pickup(task)[d] - work_.demand(task)[d];
            most = max(most, on_board);
            trip.peaks[at * count + d] = {most, on_board};
        }
        for (int at = trip.last() - 2; at >= 0; --at) {
            Amount& after = trip.peaks[at * count + d].after;
            after = max(after, trip.peaks[(at + 1) * count + d].after);
        }
    }
}

void TripEditor::find_ready(Trip& trip) const {
    double ready = 0;
    for (int at = 1; at < trip.last(); ++at)
        ready = std::max(ready, work_.problem.tasks[trip.visits[at].task].ready);
    if (std::exchange(trip.ready, Seconds(ready)) != Seconds(ready)) trip.heads.clear();
}

void TripEditor::finish(Trip& trip, int near) const {
    const VehicleRules& rules = work_.rules[trip.type];
    trip.capacity = work_.capacity_before(rules, trip.visits.back().node);
    if (work_.uses.pickups) find_peaks(trip);
    if (work_.uses.ready_times) find_ready(trip);
    trip.overload = 0;
    for (int d = 0; d < work_.dimensions; ++d) {
        // Amounts that were added and taken away again leave a trace, which a site must not refuse.
        if (work_.uses.streams && trip.load[d] < 1e-12 * rules.capacity[d]) trip.load[d] = Amount();
        const Amount most = work_.uses.pickups ? trip.peaks[d].after : trip.load[d];
        trip.overload += excess(most, trip.capacity[d]).value * rules.shares[d];
    }
    if (work_.dimensions > 0) {
        trip.room = trip.capacity[0] - trip.load[0];
        trip.share = rules.shares[0];
    }
    if (work_.uses.load_costs) price_load(trip);
    if (work_.uses.compactness) {
        trip.spread = {};
        for (int at = 1; at < trip.last(); ++at) {
            trip.spread = trip.spread.with(work_.problem.tasks[trip.visits[at].task].point);
        }
    }
    if (work_.uses.task_windows) {
        const Seconds drive(trip.visits[near].leg.seconds);
        trip.summary.time = join(setting_off(trip, near - 1), drive, tail(trip, near));
    } else if (work_.uses.times) {
        trip.summary.time =
            join(trip.opening, trip.summary.busy - trip.closing.duration, trip.closing);
    }
}

}  // namespace rahyab::kernel
