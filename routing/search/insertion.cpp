#include "routing/search/insertion.hpp"

#include <algorithm>
#include <array>

#include "routing/search/detour.hpp"
#include "routing/search/timetable.hpp"
#include "routing/search/tune.hpp"

namespace rahyab::search {

using model::never;

InsertionScan::InsertionScan(const Workspace& work, const Change& change, FloorCheck& floors,
                             Random& random)
    : work_(work), change_(change), floors_(floors), random_(random) {}

void InsertionScan::begin(int task, const Leeway& leeway) {
    task_ = task;
    leeway_ = leeway;
    refused_.clear();
}

Insertion InsertionScan::best_in_tours(double bound) {
    const Solution& solution = change_.solution();
    const int tours = static_cast<int>(solution.tours.size());
    best_ = {};
    bound_ = std::min<double>(bound, no_way / 4);
    scanned_in_.resize(tours);
    ++scan_;

    // The tours just ruined have room, and those of the nearest tasks pass close by.
    const std::span<const int> neighbours = work_.neighbours(task_);
    const std::size_t near = std::min<std::size_t>(neighbours.size(), TUNE(NEAR, 20));
    for (const int neighbour : neighbours.first(near)) {
        if (solution.tour_of[neighbour] >= 0) scan_once(solution.tour_of[neighbour]);
    }
    for (const int tour : change_.edited()) scan_once(tour);
    if (!best_.exists() || random_.chance(TUNE(FAR, 0.1))) {
        for (int tour = 0; tour < tours; ++tour) scan_once(tour);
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

inline void InsertionScan::scan_once(int tour) {
    if (scanned_in_[tour] == scan_) return;
    scanned_in_[tour] = scan_;
    scan_tour(tour);
}

void InsertionScan::scan_tour(int index) {
    const Tour& tour = change_.tour(index);
    const Fleet& fleet = work_.fleets[tour.type];
    if (work_.dimensions > 0) {
        const double excess = work_.demand(task_)[0] - tour.most_room;
        if (excess > 0 && excess * fleet.shares[0] * leeway_.overload_price >= bound_) return;
    }
    if (fleet.may_serve[task_] == 0) return;
    for (int trip = 0; trip < std::ssize(tour.trips); ++trip) {
        const double surcharge = overload_cost(tour, trip) + tour_surcharge(tour);
        if (surcharge >= bound_) continue;
        if (work_.uses.floors && !floors_.has_room(tour, trip, task_)) continue;
        for (const int node : work_.nodes_of(task_)) {
            Insertion at{surcharge, index, tour.type, trip, 0, node};
            if (work_.uses.streets) at.cost += fleet.legs->cost(fleet.legs->service_cell(node));
            if (work_.uses.times) {
                scan_by_time(tour, at);
            } else {
                scan_by_cost(tour, at);
            }
        }
    }
}

double InsertionScan::overload_cost(const Tour& tour, int trip) const {
    const Fleet& fleet = work_.fleets[tour.type];
    double added = 0;
    for (int d = 0; d < work_.dimensions; ++d) {
        const double demand = work_.demand(task_)[d];
        const double excess = tour.loads[trip * work_.dimensions + d] + demand - fleet.limits[d];
        added += std::clamp(excess, 0.0, demand) * fleet.shares[d];
    }
    return added > 0 ? added * leeway_.overload_price : 0;
}

double InsertionScan::tour_surcharge(const Tour& tour) const {
    if (!work_.uses.compactness) return 0;
    const model::Spread wider = tour.spread.with(work_.problem.tasks[task_].point);
    return work_.problem.preferences.compactness * (wider.kilometres() - tour.spread.kilometres());
}

/// The hot loop when only capacity matters. `at.cost` holds what every position costs alike.
void InsertionScan::scan_by_cost(const Tour& tour, Insertion at) {
    const LegCosts& legs = *work_.fleets[tour.type].legs;
    const float* costs_to = legs.costs_to(at.node);
    const float* costs_from = legs.costs_from(at.node);
    const Visit* visits = tour.visits.data();
    const auto [first, closer] = tour.trips[at.trip];
    const double surcharge = at.cost;

    // Finding the least first needs no branch, and most trips then fail one test.
    float least = no_way;
    for (int next = first; next <= closer; ++next) {
        const float detour =
            costs_to[visits[next - 1].node] + costs_from[visits[next].node] - visits[next].cost;
        at.position = detour < least ? next : at.position;
        least = std::min(least, detour);
    }
    at.cost = surcharge + least;
    if (at.cost >= bound_ || offer(at)) return;

    const int passed_over = at.position;
    for (int next = first; next <= closer; ++next) {
        at.position = next;
        at.cost = surcharge + costs_to[visits[next - 1].node] + costs_from[visits[next].node] -
                  visits[next].cost;
        if (at.cost < bound_ && next != passed_over) offer(at);
    }
}

void InsertionScan::scan_by_time(const Tour& tour, Insertion at) {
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
    const double tour_part = is_priced ? overload_cost(tour, at.trip) + tour_surcharge(tour) : 0;

    auto [next, closer] = tour.trips[at.trip];
    while (next <= closer && timing[next].latest + time_slack < open + stay) ++next;
    for (; next <= closer && timing[next - 1].depart <= close; ++next) {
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
    if (random_.chance(leeway_.blink_rate)) return false;
    best_ = candidate;
    bound_ = candidate.cost;
    return true;
}

}  // namespace rahyab::search
