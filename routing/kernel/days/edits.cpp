#include "routing/kernel/days/edits.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "routing/kernel/days/timetable.hpp"

namespace rahyab::kernel {
namespace {

bool is_among(const std::vector<int>& allowed, int node) {
    return std::ranges::find(allowed, node) != allowed.end();
}

int kept_or_first(const std::vector<int>& allowed, int node) {
    return is_among(allowed, node) ? node : allowed.front();
}

/// `present` if it is allowed, or else the cheapest between two nodes, of which one may be -1.
int kept_or_cheapest(const Legs& legs, const std::vector<int>& allowed, int present, int from,
                     int to) {
    if (is_among(allowed, present)) return present;
    return std::ranges::min(allowed, {}, [&](int node) {
        return (from < 0 ? 0 : legs.cost(from, node)) + (to < 0 ? 0 : legs.cost(node, to));
    });
}

TimeSpan start_of(const Workspace& work, const DaySettings& day) {
    const model::VehicleType& type = *work.rules[day.type].type;
    const Seconds first = max(Seconds(type.shift.open), day.earliest_leave);
    return {.earliest = first, .latest = type.may_leave_late ? Seconds(model::never) : first};
}

/// Makes the trip a part of this day, between these two calls.
void fit(Solution& solution, int day, int index, int opener, int closer, const TimeSpan& opening) {
    const TripEditor& editor = solution.editor();
    const Trip& present = solution.trip(index);
    const int type = solution.day(day).type;
    if (present.day == day && present.visits.front().node == opener &&
        present.visits.back().node == closer && present.opening.earliest == opening.earliest &&
        present.opening.latest == opening.latest) {
        return;
    }
    Trip& trip = solution.edit_trip(index);
    if (trip.day != day) editor.set_break(trip, no_break);
    trip.day = day;
    trip.opening = opening;
    if (trip.type != type) {
        trip.type = type;
        for (int at = 1; at < trip.last(); ++at) editor.replace(trip, at, trip.visits[at].node);
    }
    editor.replace(trip, 0, opener);
    editor.replace(trip, trip.last(), closer);
    editor.sum_up(trip);
    editor.finish(trip);
}

/// The node for a last transfer that is most like `node`.
int as_last_transfer(const Workspace& work, const VehicleRules& rules, int node) {
    for (const int candidate : rules.last_transfers) {
        if (work.nodes[candidate].site == work.nodes[node].site &&
            work.modes[candidate].entry == work.modes[node].entry &&
            work.hours[candidate].open == work.hours[node].open) {
            return candidate;
        }
    }
    return rules.last_transfers.front();
}

int make_trip(Solution& solution, int day, std::span<const int> nodes,
              const TimeSpan& opening = {}) {
    const int index = solution.new_trip(day);
    Trip& trip = solution.edit_trip(index);
    trip.opening = opening;
    solution.editor().assign(trip, nodes);
    solution.editor().finish(trip);
    solution.locate(index, 1);
    return index;
}

}  // namespace

void set_day(Solution& solution, int day, std::span<const int> nodes) {
    const Workspace& work = solution.work();
    for (std::size_t first = 0, at = 1; at < nodes.size(); ++at) {
        if (work.is_task(nodes[at])) continue;
        const int trip = make_trip(solution, day, nodes.subspan(first, at - first + 1),
                                   first == 0 ? start_of(work, solution.day(day)) : TimeSpan{});
        solution.edit_day(day).trips.push_back(trip);
        first = at;
    }
    if (work.uses.traffic) {
        settle(solution, day);
    } else {
        solution.reprice(day);
    }
}

void clear_day(Solution& solution, int day) {
    for (const int index : solution.day(day).trips) {
        const Trip& trip = solution.trip(index);
        for (int at = 1; at < trip.last(); ++at) solution.make_absent(trip.visits[at].task);
        solution.free_trip(index);
    }
    solution.withdraw(day);
    solution.edit_day(day).trips.clear();
}

void load(Solution& solution, const Draft& draft) {
    solution.reset(draft);
    for (const DayDraft& written : draft.days) {
        if (written.nodes.empty()) continue;
        const int day = solution.new_day(written);
        set_day(solution, day, written.nodes);
        if (!solution.work().uses.traffic) settle(solution, day);
    }
    solution.keep();
}

void set_tasks(Solution& solution, int index, std::span<const int> nodes) {
    Trip& trip = solution.edit_trip(index);
    boost::container::small_vector<int, 256> whole{trip.visits.front().node};
    whole.insert(whole.end(), nodes.begin(), nodes.end());
    whole.push_back(trip.visits.back().node);
    solution.editor().assign(trip, {whole.data(), whole.size()});
    solution.editor().finish(trip);
    solution.locate(index, trip.same_front);
}

std::optional<Splice> what_differs(const Solution& solution, Splice splice) {
    auto& [trip, first, end, nodes] = splice;
    const std::vector<Visit>& visits = solution.trip(trip).visits;
    for (; first < end && !nodes.empty() && visits[first].node == nodes.front(); ++first)
        nodes = nodes.subspan(1);
    for (; first < end && !nodes.empty() && visits[end - 1].node == nodes.back(); --end)
        nodes = nodes.first(nodes.size() - 1);
    return first < end || !nodes.empty() ? std::optional(splice) : std::nullopt;
}

void splice(Solution& solution, std::span<Splice> splices) {
    for (const Splice& own : splices) {
        for (int at = own.first; at < own.end; ++at)
            solution.make_absent(solution.trip(own.trip).visits[at].task);
    }
    // From the back, so that the positions of the others still hold.
    std::ranges::sort(splices, std::greater{}, &Splice::first);
    const TripEditor& editor = solution.editor();
    for (const Splice& own : splices) {
        Trip& trip = solution.edit_trip(own.trip);
        if (own.first < own.end) editor.erase(trip, own.first, own.end);
        if (!own.nodes.empty()) editor.insert(trip, own.first, own.nodes);
        editor.finish(trip, own.first);
        solution.locate(own.trip, own.first);
    }
    for (const Splice& own : splices) {
        const Trip& trip = solution.trip(own.trip);
        if (trip.day < 0) continue;
        trip.tasks() == 0 ? tidy(solution, trip.day) : solution.reprice(trip.day);
    }
}

void add_trip(Solution& solution, int day, int turn, int node, int transfer) {
    const int trips = working_trips(solution, day);
    // At the end of a day without a last transfer, the new transfer closes the trip before.
    const bool transfers_first =
        turn == trips && !solution.work().rules[solution.day(day).type].unloads_last;
    const int earlier = turn > 0 ? solution.day(day).trips[turn - 1] : -1;
    const Visit border = turn > 0 ? solution.trip(earlier).visits.back()
                                  : solution.trip(solution.day(day).trips.front()).visits.front();
    std::array nodes{border.node, node, transfer};
    if (transfers_first) {
        nodes = {transfer, node, border.node};
        const Trip& before = solution.trip(earlier);
        fit(solution, day, earlier, before.visits.front().node, transfer, TimeSpan(before.opening));
    }
    const int trip = make_trip(solution, day, nodes);
    TripList& list = solution.edit_day(day).trips;
    list.insert(list.begin() + turn, trip);
    tidy(solution, day);
}

void tidy(Solution& solution, int day) {
    const Workspace& work = solution.work();
    const VehicleRules& rules = work.rules[solution.day(day).type];
    const Legs& legs = *rules.legs;
    TripList trips;
    int home = -1;
    for (const int trip : solution.day(day).trips) {
        if (solution.trip(trip).tasks() > 0) {
            trips.push_back(trip);
        } else if (const int earlier = std::exchange(home, trip); earlier >= 0) {
            solution.free_trip(earlier);
        }
    }
    if (home >= 0 && (trips.empty() || !rules.unloads_last)) solution.free_trip(home);
    if (!trips.empty() && rules.unloads_last) trips.push_back(home);
    solution.edit_day(day).trips = trips;

    int opener = -1;
    for (std::size_t turn = 0; turn < trips.size(); ++turn) {
        const std::vector<Visit>& visits = solution.trip(trips[turn]).visits;
        if (turn == 0)
            opener = kept_or_cheapest(legs, rules.starts, visits[0].node, -1, visits[1].node);
        const std::size_t later_trips = trips.size() - turn - 1;
        const std::vector<int>& allowed = later_trips == 0 ? rules.ends
                                          : later_trips == 1 && rules.unloads_last
                                              ? rules.last_transfers
                                              : rules.transfers;
        const int from = visits.size() > 2 ? visits[visits.size() - 2].node : opener;
        const int to = later_trips > 0 ? solution.trip(trips[turn + 1]).visits[1].node : -1;
        const int closer = kept_or_cheapest(legs, allowed, visits.back().node, from, to);
        fit(solution, day, trips[turn], opener, closer,
            turn == 0 ? start_of(work, solution.day(day)) : TimeSpan{});
        opener = closer;
    }
    solution.reprice(day);
}

int working_trips(const Solution& solution, int day) {
    const Day& own = solution.day(day);
    const bool drives_home = !own.trips.empty() && solution.work().rules[own.type].unloads_last;
    return static_cast<int>(own.trips.size()) - (drives_home ? 1 : 0);
}

std::vector<int> as_day(const Workspace& work, int type, std::span<const int> nodes) {
    const VehicleRules& rules = work.rules[type];
    std::vector<int> day{kept_or_first(rules.starts, nodes.empty() ? -1 : nodes.front())};
    day.reserve(nodes.size() + 3);
    int trips = 1;
    int last_transfer = -1;
    for (const int node : nodes) {
        if (work.is_task(node)) {
            if (last_transfer >= 0 && trips < rules.most_trips) {
                day.push_back(kept_or_first(rules.transfers, last_transfer));
                ++trips;
            }
            last_transfer = -1;
            day.push_back(node);
        } else if (work.nodes[node].is_transfer && last_transfer < 0 && work.is_task(day.back())) {
            last_transfer = node;
        }
    }
    if (day.size() == 1) return {};
    if (rules.unloads_last) {
        day.push_back(last_transfer < 0 ? rules.last_transfers.front()
                                        : as_last_transfer(work, rules, last_transfer));
    }
    day.push_back(kept_or_first(rules.ends, nodes.back()));
    return day;
}

std::vector<int> with_transfers(const Workspace& work, int type, std::span<const int> nodes) {
    const VehicleRules& rules = work.rules[type];
    std::vector<int> result;
    std::vector<Amount> room = rules.capacity;
    for (const int node : nodes) {
        if (!work.is_task(node)) {
            room = rules.capacity;
        } else if (!rules.transfers.empty()) {
            const std::span demand(work.demand(work.nodes[node].task), room.size());
            if (!std::ranges::equal(demand, room, std::less_equal{})) {
                result.push_back(rules.transfers.front());
                room = rules.capacity;
            }
            std::ranges::transform(room, demand, room.begin(), std::minus{});
        }
        result.push_back(node);
    }
    return result;
}

}  // namespace rahyab::kernel
