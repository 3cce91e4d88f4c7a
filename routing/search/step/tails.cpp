#include "routing/search/step/tails.hpp"

#include <algorithm>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/timetable.hpp"

namespace rahyab::search {
namespace {

using kernel::Trip;
using kernel::Visit;
using kernel::Where;

Amount load_between(const kernel::Workspace& work, const Trip& trip, int first, int end) {
    Amount load;
    for (int at = first; at < end; ++at) load += work.demand(trip.visits[at].task)[0];
    return load;
}

}  // namespace

bool TailExchange::exchange(Where at, double most_loss) {
    const std::span<const int> near =
        step_.neighbours.of(solution_.trip(at.trip).visits[at.position].task);
    const bool reverses = step_.random.chance(work_.uses.task_windows ? 0.05 : 0.5);
    constexpr std::size_t most_tried = 10;
    Where best;
    double least = most_loss;
    for (const int task : near.first(std::min(near.size(), most_tried))) {
        const Where other = step_.where_own(task);
        if (other.trip < 0 || step_.random.chance(0.25)) continue;
        const bool is_own = other.trip == at.trip;
        if (is_own && (!reverses || std::abs(at.position - other.position) < 2)) continue;
        const double cost = is_own && other.position < at.position ? link_cost(other, at, true)
                                                                   : link_cost(at, other, reverses);
        if (cost >= least) continue;
        if (!is_own && !((reverses || is_in_time(at, other)) && fits(at, other, reverses)))
            continue;
        least = cost;
        best = other;
    }
    if (best.trip < 0) return false;
    if (best.trip == at.trip) {
        reverse_between(at, best);
    } else {
        cross(at, best, reverses);
    }
    return true;
}

inline int TailExchange::turned(int node) const {
    if (!work_.uses.modes || !work_.is_task(node)) return node;
    const auto nodes = work_.modes_beside(node);
    // The two directions of a street are neighbours among a task's modes.
    const int other = nodes.front() + ((node - nodes.front()) ^ 1);
    return other <= nodes.back() ? other : node;
}

double TailExchange::link_cost(Where one, Where other, bool reverses) const {
    const Trip& first = solution_.trip(one.trip);
    const Trip& second = solution_.trip(other.trip);
    const kernel::Legs& legs = *work_.rules[first.type].legs;
    const int cut = other.position + (reverses ? 1 : 0);
    const int head = first.visits[one.position].node;
    const int tail = first.visits[one.position + 1].node;
    const int other_head = second.visits[cut - 1].node;
    const int other_tail = second.visits[cut].node;
    const double added =
        reverses ? legs.cost(head, turned(other_head)) + legs.cost(turned(tail), other_tail)
                 : legs.cost(head, other_tail) + legs.cost(other_head, tail);
    if (first.type == second.type && !work_.uses.traffic) {
        return added - first.visits[one.position + 1].leg.cost - second.visits[cut].leg.cost;
    }
    return added - legs.cost(head, tail) - legs.cost(other_head, other_tail);
}

bool TailExchange::is_in_time(Where one, Where other) const {
    if (!work_.uses.task_windows) return true;
    const auto joins = [&](Where last, Where next) {
        const Trip& from = solution_.trip(last.trip);
        const Trip& to = solution_.trip(next.trip);
        const kernel::Legs& legs = *work_.rules[from.type].legs;
        const Seconds drive(
            legs.usual(legs.cell(from.visits[last.position].node, to.visits[next.position].node))
                .seconds);
        return solution_.editor().setting_off(from, last.position).earliest_end() + drive <=
               solution_.editor().tail(to, next.position).latest + kernel::time_slack;
    };
    return joins(one, other) &&
           joins({other.trip, other.position - 1}, {one.trip, one.position + 1});
}

bool TailExchange::fits(Where one, Where other, bool reverses) const {
    if (work_.dimensions == 0) return true;
    const Trip& first = solution_.trip(one.trip);
    const Trip& second = solution_.trip(other.trip);
    const Amount load = load_between(work_, first, 1, one.position + 1) +
                        (reverses ? load_between(work_, second, 1, other.position + 1)
                                  : load_between(work_, second, other.position, second.last()));
    // A small excess may go in the ruin that follows.
    constexpr double tolerance = 1.1;
    const Amount other_load = first.load[0] + second.load[0] - load;
    const Amount capacity = work_.rules[first.type].capacity[0];
    const Amount other_capacity = work_.rules[second.type].capacity[0];
    return load <= tolerance * capacity && other_load <= tolerance * other_capacity;
}

void TailExchange::append(std::vector<int>& nodes, int index, int first, int end,
                          bool reverses) const {
    const std::vector<Visit>& visits = solution_.trip(index).visits;
    for (int at = first; at < end; ++at) {
        nodes.push_back(reverses ? turned(visits[first + end - 1 - at].node) : visits[at].node);
    }
}

void TailExchange::cross(Where one, Where other, bool reverses) {
    const int end = solution_.trip(one.trip).last();
    const int other_end = solution_.trip(other.trip).last();
    const int cut = other.position + (reverses ? 1 : 0);
    first_nodes_.clear();
    second_nodes_.clear();
    append(first_nodes_, one.trip, 1, one.position + 1, false);
    if (reverses) {
        append(first_nodes_, other.trip, 1, cut, true);
        append(second_nodes_, one.trip, one.position + 1, end, true);
        append(second_nodes_, other.trip, cut, other_end, false);
    } else {
        append(first_nodes_, other.trip, cut, other_end, false);
        append(second_nodes_, other.trip, 1, cut, false);
        append(second_nodes_, one.trip, one.position + 1, end, false);
    }
    const int day = solution_.trip(one.trip).day;
    const int other_day = solution_.trip(other.trip).day;
    rewrite(one.trip, first_nodes_);
    rewrite(other.trip, second_nodes_);
    for (const int changed : {day, other_day}) {
        tidy(solution_, changed);
        if (work_.uses.traffic) settle(solution_, changed);
    }
}

void TailExchange::reverse_between(Where one, Where other) {
    const auto [low, high] = std::minmax(one.position, other.position);
    const Trip& trip = solution_.trip(one.trip);
    first_nodes_.clear();
    append(first_nodes_, one.trip, 1, low + 1, false);
    append(first_nodes_, one.trip, low + 1, high + 1, true);
    append(first_nodes_, one.trip, high + 1, trip.last(), false);
    set_tasks(solution_, one.trip, first_nodes_);
    solution_.reprice(trip.day);
    if (work_.uses.traffic) settle(solution_, trip.day);
}

/// Tasks that the trip's vehicle may not serve become loose.
void TailExchange::rewrite(int trip, std::vector<int>& nodes) {
    const kernel::VehicleRules& rules = work_.rules[solution_.trip(trip).type];
    std::erase_if(nodes, [&](int node) {
        const int task = work_.nodes[node].task;
        if (rules.may_serve[task] != 0) return false;
        solution_.make_absent(task);
        step_.loose.push_back(task);
        return true;
    });
    set_tasks(solution_, trip, nodes);
}

}  // namespace rahyab::search
