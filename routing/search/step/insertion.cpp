#include "routing/search/step/insertion.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "routing/kernel/detour.hpp"
#include "routing/kernel/timetable.hpp"

namespace rahyab::search {

using model::never;

namespace {

/// A scan looks at the tours of this many nearest tasks.
constexpr std::size_t near_tasks = 16;
/// In a tour with more tasks than this, it looks only beside the nearest few.
constexpr int most_scanned_whole = 36;
constexpr int nearest_few = 12;

}  // namespace

InsertionScan::InsertionScan(const Workspace& work, const Change& change, FloorCheck& floors,
                             Random& random)
    : work_(work),
      change_(change),
      floors_(floors),
      random_(random),
      positions_(work.standing.size()) {}

void InsertionScan::begin(int task, const Leeway& leeway) {
    task_ = task;
    leeway_ = leeway;
    refused_.clear();
    passed_over_ = never;
}

Insertion InsertionScan::best_in_tours(double bound) {
    const int tours = static_cast<int>(change_.solution().tours.size());
    best_ = {};
    bound_ = std::min<double>(bound, no_way / 4);
    if (std::ssize(marks_) < tours || listed_.empty()) {
        marks_.resize(tours);
        listed_.resize(tours + 1);
        listed_in_.resize(tours + 1);
    }
    ++scan_;

    scan_near();
    if (!best_.exists() && bound_ > 2 * work_.reach[task_]) scan_wider();
    // A long leg may pass by anywhere, so now and then everything is looked at. That chance falls
    // with the size of the problem, as the cost of looking rises.
    if ((!best_.exists() && leeway_.is_thorough) ||
        random_.chance(20.0 / std::max(work_.task_count, 200))) {
        for (int tour = 0; tour < tours; ++tour) scan_whole(tour);
    }
    for (int tour = 0; work_.uses.trips && tour < tours; ++tour) {
        // A new trip drives there and back, so it cannot beat a detour that is far shorter.
        if (bound_ > work_.transfer_distance[task_] / 2) scan_new_trips(tour);
    }
    return best_;
}

Insertion InsertionScan::best_new_trip() {
    best_ = {};
    bound_ = no_way / 4;
    for (int tour = 0; tour < std::ssize(change_.solution().tours); ++tour) scan_new_trips(tour);
    return best_;
}

/// Looks at the tours just ruined, which have room, and at those of the nearest tasks.
void InsertionScan::scan_near() {
    const std::span<const int> near = work_.neighbours(task_);
    const int* tour_of = change_.solution().tour_of.data();
    // Slot 0 stands for no tour. Listing without a branch is several times quicker here.
    std::size_t count = 0;
    listed_in_[0] = scan_;
    const auto list = [&](int tour) {
        listed_[count] = tour;
        count += std::exchange(listed_in_[std::max(tour + 1, 0)], scan_) != scan_ ? 1 : 0;
    };
    for (const int tour : change_.edited()) list(tour);
    for (const int task : near.first(std::min(near.size(), near_tasks))) list(tour_of[task]);

    bool has_long_tour = false;
    for (const int tour : std::span(listed_).first(count)) {
        if (is_short(change_.tour(tour))) {
            scan_whole(tour);
        } else {
            has_long_tour = true;
        }
    }
    if (has_long_tour) scan_beside_neighbours(nearest_few);
}

/// For when the near tours are full: all short tours, and the likely places in the long ones.
void InsertionScan::scan_wider() {
    bool has_long_tour = false;
    for (int index = 0; index < std::ssize(change_.solution().tours); ++index) {
        const Tour& tour = change_.tour(index);
        if (is_short(tour)) {
            scan_whole(index);
        } else if (may_take(tour)) {
            has_long_tour = true;
            for (int trip = 0; trip < std::ssize(tour.trips); ++trip) scan_ends(index, trip);
        }
    }
    if (has_long_tour) scan_beside_neighbours(4 * nearest_few);
}

/// A narrow window leaves few positions in any tour, and they need not be near.
inline bool InsertionScan::is_short(const Tour& tour) const {
    return tour.tasks <= most_scanned_whole || work_.has_narrow_window[task_] != 0;
}

/// In long tours, looks only beside the nearest tasks and at the ends of their trips.
void InsertionScan::scan_beside_neighbours(int wanted) {
    for (const int neighbour : work_.neighbours(task_)) {
        const int index = change_.solution().tour_of[neighbour];
        if (index < 0) continue;
        if (wanted-- == 0) break;
        const Tour& tour = change_.tour(index);
        if (marks_[index].finished_in == scan_ || !may_take(tour)) continue;
        const int position = position_in(tour, neighbour);
        const int trip = tour.trip_at(position);
        scan_positions(index, trip, position, position + 1);
        scan_ends(index, trip);
    }
}

/// Positions go stale with every change, so they are renewed only when one is found wrong.
inline int InsertionScan::position_in(const Tour& tour, int task) {
    const int known = positions_[task];
    if (known < tour.size() && tour.visits[known].stop == task) return known;
    for (int at = 1; at < tour.size(); ++at) positions_[tour.visits[at].stop] = at;
    return positions_[task];
}

inline bool InsertionScan::may_take(const Tour& tour) const {
    const Fleet& fleet = work_.fleets[tour.type];
    if (work_.dimensions > 0) {
        const double excess = work_.demand(task_)[0] - tour.most_room;
        if (excess > 0 && excess * fleet.shares[0] * leeway_.overload_price >= bound_) return false;
    }
    return fleet.may_serve[task_] != 0;
}

inline void InsertionScan::scan_whole(int index) {
    if (std::exchange(marks_[index].finished_in, scan_) == scan_) return;
    const Tour& tour = change_.tour(index);
    if (!may_take(tour)) return;
    for (int trip = 0; trip < std::ssize(tour.trips); ++trip) {
        scan_positions(index, trip, tour.trips[trip].first, tour.trips[trip].closer);
    }
}

/// The legs from and to a site are long, so they pass tasks that are near neither end.
inline void InsertionScan::scan_ends(int index, int trip) {
    Mark& mark = marks_[index];
    if (mark.ends_in == scan_ && mark.ends_of == trip) return;
    mark.ends_in = scan_;
    mark.ends_of = trip;
    const auto [first, closer] = change_.tour(index).trips[trip];
    scan_positions(index, trip, first, first);
    scan_positions(index, trip, closer, closer);
}

inline void InsertionScan::scan_positions(int index, int trip, int first, int last) {
    const Tour& tour = change_.tour(index);
    Mark& mark = marks_[index];
    if (mark.priced_in != scan_ || mark.priced_trip != trip) {
        mark.priced_in = scan_;
        mark.priced_trip = trip;
        const bool has_room = !work_.uses.floors || floors_.has_room(tour, trip, task_);
        mark.surcharge = has_room ? overload_cost(tour, trip) + tour_surcharge(tour) : never;
    }
    if (mark.surcharge >= bound_) return;
    const LegCosts& legs = *work_.fleets[tour.type].legs;
    for (const int node : work_.nodes_of(task_)) {
        Insertion at{mark.surcharge, index, tour.type, trip, first, node};
        if (work_.uses.streets) at.cost += legs.cost(legs.service_cell(node));
        if (work_.uses.times) {
            scan_by_time(tour, at, last);
        } else {
            scan_by_cost(tour, at, last);
        }
    }
}

inline double InsertionScan::overload_cost(const Tour& tour, int trip) const {
    const Fleet& fleet = work_.fleets[tour.type];
    double added = 0;
    for (int d = 0; d < work_.dimensions; ++d) {
        const double demand = work_.demand(task_)[d];
        const double excess = tour.loads[trip * work_.dimensions + d] + demand - fleet.limits[d];
        added += std::clamp(excess, 0.0, demand) * fleet.shares[d];
    }
    return added > 0 ? added * leeway_.overload_price : 0;
}

inline double InsertionScan::tour_surcharge(const Tour& tour) const {
    if (!work_.uses.compactness) return 0;
    const model::Spread wider = tour.spread.with(work_.problem.tasks[task_].point);
    return work_.problem.preferences.compactness * (wider.kilometres() - tour.spread.kilometres());
}

/// The hot loop when only capacity matters. `at.cost` holds what every position costs alike.
inline void InsertionScan::scan_by_cost(const Tour& tour, Insertion at, int last) {
    const LegCosts& legs = *work_.fleets[tour.type].legs;
    const float* costs_to = legs.costs_to(at.node);
    const float* costs_from = legs.costs_from(at.node);
    const Visit* visits = tour.visits.data();
    const int first = at.position;
    const double surcharge = at.cost;

    // Finding the least needs no branch, and most ranges then fail one test.
    float least = no_way;
    for (int next = first; next <= last; ++next) {
        const float detour =
            costs_to[visits[next - 1].node] + costs_from[visits[next].node] - visits[next].cost;
        at.position = detour < least ? next : at.position;
        least = std::min(least, detour);
    }
    at.cost = surcharge + least;
    if (at.cost >= bound_ || offer(at)) return;

    const int passed_over = at.position;
    for (int next = first; next <= last; ++next) {
        at.position = next;
        at.cost = surcharge + costs_to[visits[next - 1].node] + costs_from[visits[next].node] -
                  visits[next].cost;
        if (at.cost < bound_ && next != passed_over) offer(at);
    }
}

void InsertionScan::scan_by_time(const Tour& tour, Insertion at, int last) {
    const LegCosts& legs = *work_.fleets[tour.type].legs;
    const float* costs_to = legs.costs_to(at.node);
    const float* costs_from = legs.costs_from(at.node);
    const float* seconds_to = legs.seconds_to(at.node);
    const float* seconds_from = legs.seconds_from(at.node);
    const Visit* visits = tour.visits.data();
    const Timing* timing = tour.timing.data();
    const double open = change_.windows()[task_].open;
    const double close = change_.windows()[task_].close + time_slack;
    const double stay = work_.standing[task_] + legs.seconds(legs.service_cell(at.node));
    const bool is_priced = work_.uses.day_length || work_.uses.varying_legs;
    // A detour can take the place of paid waiting.
    const double surcharge = at.cost - (is_priced ? idle_cost(work_, tour) : 0);
    const double tour_part = marks_[at.tour].surcharge;

    int next = at.position;
    while (next <= last && timing[next].latest + time_slack < open + stay) ++next;
    for (; next <= last && timing[next - 1].depart <= close; ++next) {
        const int from = visits[next - 1].node;
        const int to = visits[next].node;
        const double old_leg = is_priced ? tour.pricing[next].leg_cost : visits[next].cost;
        at.cost = surcharge + costs_to[from] + costs_from[to] - old_leg;
        if (at.cost >= bound_) continue;
        const double start = std::max(timing[next - 1].depart + seconds_to[from], open);
        if (start > close || start + stay + seconds_from[to] > timing[next].latest + time_slack) {
            continue;
        }
        at.position = next;
        if (is_priced) {
            at.cost = tour_part + detour_cost(work_, change_.windows(), tour, next, {&at.node, 1});
        }
        if (at.cost < bound_) offer(at);
    }
}

void InsertionScan::scan_new_trips(int index) {
    const Tour& tour = change_.tour(index);
    const Fleet& fleet = work_.fleets[tour.type];
    const int trips = static_cast<int>(tour.trips.size());
    if (trips == 0 || trips >= fleet.most_trips || fleet.may_serve[task_] == 0) return;
    const LegCosts& legs = *fleet.legs;
    const double surcharge = tour_surcharge(tour);

    for (int trip = 0; trip <= trips; ++trip) {
        const int position = trip < trips ? tour.trips[trip].first : tour.size() - 1;
        const bool transfers_first = trip == trips && !fleet.unloads_last;
        const bool is_last = trip == trips && fleet.unloads_last;
        const int from = tour.visits[position - 1].node;
        const Visit& next = tour.visits[position];
        for (const int node : work_.nodes_of(task_)) {
            for (const int transfer : is_last ? fleet.last_transfers : fleet.transfers) {
                const std::array chain =
                    transfers_first ? std::array{transfer, node} : std::array{node, transfer};
                double cost = surcharge - next.cost + legs.cost(legs.cell(from, chain[0])) +
                              legs.cost(legs.cell(chain[0], chain[1])) +
                              legs.cost(legs.cell(chain[1], next.node)) +
                              legs.cost(legs.service_cell(node));
                if (cost >= bound_) continue;
                if (work_.uses.times) {
                    cost = surcharge + detour_cost(work_, change_.windows(), tour, position, chain);
                }
                if (cost < bound_) offer({cost, index, tour.type, trip, position, node, transfer});
            }
        }
    }
}

bool InsertionScan::offer(const Insertion& candidate) {
    for (const Refusal& refusal : refused_) {
        if (refusal.tour == candidate.tour && refusal.first <= candidate.position &&
            candidate.position <= refusal.last) {
            return false;
        }
    }
    if (random_.chance(leeway_.blink_rate)) {
        // The same position can come up again in this scan.
        passed_over_ = candidate.cost;
    }
    if (candidate.cost == passed_over_) return false;
    best_ = candidate;
    bound_ = candidate.cost;
    return true;
}

}  // namespace rahyab::search
