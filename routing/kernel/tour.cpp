#include "routing/kernel/tour.hpp"

#include <algorithm>

#include "routing/kernel/timetable.hpp"

namespace rahyab::search {
namespace {

void link(const Workspace& work, Tour& tour, int position) {
    const LegCosts& legs = *work.fleets[tour.type].legs;
    Visit& visit = tour.visits[position];
    const std::size_t cell = legs.cell(tour.visits[position - 1].node, visit.node);
    visit.cost = legs.cost(cell);
    if (work.uses.times) visit.seconds = legs.seconds(cell);
}

void find_trips(const Workspace& work, Tour& tour) {
    tour.trips.clear();
    tour.tasks = 0;
    for (int first = 1, at = 1; at < tour.size(); ++at) {
        if (work.is_task(tour.visits[at].stop)) continue;
        if (at > first) tour.trips.push_back({first, at});
        tour.tasks += at - first;
        first = at + 1;
    }
    tour.loads.clear();
    for (const Trip& trip : tour.trips) {
        for (int d = 0; d < work.dimensions; ++d) {
            double load = 0;
            for (int at = trip.first; at < trip.closer; ++at) {
                load += work.demand(tour.visits[at].stop)[d];
            }
            tour.loads.push_back(load);
        }
    }
    if (!work.uses.compactness) return;
    tour.spread = {};
    for (const Visit& visit : tour.visits) {
        if (work.is_task(visit.stop)) {
            tour.spread = tour.spread.with(work.problem.tasks[visit.stop].point);
        }
    }
}

void weigh(const Workspace& work, Tour& tour) {
    const Fleet& fleet = work.fleets[tour.type];
    tour.overload = 0;
    tour.most_room = 0;
    for (std::size_t first = 0; first < tour.loads.size(); first += work.dimensions) {
        tour.most_room = std::max(tour.most_room, fleet.limits[0] - tour.loads[first]);
        for (int d = 0; d < work.dimensions; ++d) {
            const double excess = tour.loads[first + d] - fleet.limits[d];
            if (excess > 0) tour.overload += excess * fleet.shares[d];
        }
    }
}

double cached_leg_cost(const Workspace& work, const Tour& tour) {
    double cost = 0;
    for (const Visit& visit : tour.visits) cost += visit.cost;
    if (work.uses.streets) {
        const LegCosts& legs = *work.fleets[tour.type].legs;
        for (const Visit& visit : tour.visits) cost += legs.cost(legs.service_cell(visit.node));
    }
    return cost;
}

void price(const Workspace& work, const Windows& windows, Tour& tour) {
    const model::VehicleType& type = *work.fleets[tour.type].type;
    weigh(work, tour);
    if (work.uses.times) schedule(work, windows, tour);
    if (!work.uses.varying_legs) tour.day.leg_cost = cached_leg_cost(work, tour);
    tour.is_drivable = tour.day.is_on_time && has_way(tour.day.leg_cost);
    if (!tour.is_drivable) {
        tour.cost = std::min<double>(type.fixed_cost + tour.day.leg_cost, no_way);
        return;
    }
    tour.cost = type.fixed_cost + tour.day.leg_cost;
    if (work.uses.day_length || work.uses.compactness) {
        tour.cost +=
            work.fleets[tour.type].standing_price * (tour.day.seconds() - tour.day.moving_seconds) +
            preference_penalty(work.problem.preferences, tour.day.seconds(), tour.spread);
    }
}

void clear(Tour& tour) {
    tour.visits.clear();
    tour.trips.clear();
    tour.loads.clear();
    tour.tasks = 0;
    tour.cost = tour.overload = tour.earliest_leave = 0;
    tour.is_drivable = true;
    tour.day = {};
}

/// The node for a last transfer that is most like `node`.
int as_last_transfer(const Workspace& work, const Fleet& fleet, int node) {
    for (const int candidate : fleet.last_transfers) {
        if (work.nodes[candidate].site == work.nodes[node].site &&
            work.modes[candidate].entry == work.modes[node].entry) {
            return candidate;
        }
    }
    return fleet.last_transfers.front();
}

int kept_or_first(const std::vector<int>& allowed, int node) {
    return std::ranges::find(allowed, node) != allowed.end() ? node : allowed.front();
}

}  // namespace

Windows given_windows(const model::Problem& problem) {
    Windows windows;
    for (const model::Task& task : problem.tasks) windows.push_back(task.window);
    for (const model::Site& site : problem.sites) windows.push_back(site.window);
    windows.emplace_back();
    return windows;
}

int Tour::position_of(int task) const {
    int position = 1;
    while (visits[position].stop != task) ++position;
    return position;
}

std::vector<int> Tour::nodes() const {
    std::vector<int> result;
    result.reserve(visits.size() + 2);
    for (const Visit& visit : visits) result.push_back(visit.node);
    return result;
}

void refresh(const Workspace& work, const Windows& windows, Tour& tour) {
    find_trips(work, tour);
    if (tour.tasks == 0) {
        clear(tour);
    } else {
        price(work, windows, tour);
    }
}

void assign(const Workspace& work, const Windows& windows, Tour& tour, std::span<const int> nodes) {
    const Fleet& fleet = work.fleets[tour.type];
    const auto ends_in_task = [&](const std::vector<int>& day) {
        return work.is_task(work.nodes[day.back()].stop);
    };
    std::vector<int> day{kept_or_first(fleet.starts, nodes.empty() ? -1 : nodes.front())};
    day.reserve(nodes.size() + 3);
    int trips = 1;
    int last_transfer = -1;
    for (const int node : nodes) {
        const int stop = work.nodes[node].stop;
        if (work.is_task(stop)) {
            if (last_transfer >= 0 && trips < fleet.most_trips) {
                day.push_back(kept_or_first(fleet.transfers, last_transfer));
                ++trips;
            }
            last_transfer = -1;
            day.push_back(node);
        } else if (stop != work.terminal_stop() && last_transfer < 0 && ends_in_task(day)) {
            last_transfer = node;
        }
    }
    if (fleet.unloads_last) {
        day.push_back(last_transfer < 0 ? fleet.last_transfers.front()
                                        : as_last_transfer(work, fleet, last_transfer));
    }
    day.push_back(kept_or_first(fleet.ends, nodes.empty() ? -1 : nodes.back()));
    set_nodes(work, windows, tour, day);
}

void set_nodes(const Workspace& work, const Windows& windows, Tour& tour,
               std::span<const int> nodes) {
    tour.visits.clear();
    for (const int node : nodes) tour.visits.push_back({node, work.nodes[node].stop});
    for (int at = 1; at < tour.size(); ++at) link(work, tour, at);
    refresh(work, windows, tour);
}

std::vector<int> with_transfers(const Workspace& work, int type, std::span<const int> nodes) {
    const Fleet& fleet = work.fleets[type];
    std::vector<int> result;
    std::vector<double> room = fleet.limits;
    for (const int node : nodes) {
        const int stop = work.nodes[node].stop;
        if (!work.is_task(stop)) {
            room = fleet.limits;
        } else if (!fleet.transfers.empty()) {
            const std::span demand(work.demand(stop), room.size());
            if (!std::ranges::equal(demand, room, std::less_equal{})) {
                result.push_back(fleet.transfers.front());
                room = fleet.limits;
            }
            std::ranges::transform(room, demand, room.begin(), std::minus{});
        }
        result.push_back(node);
    }
    return result;
}

void insert(const Workspace& work, const Windows& windows, Tour& tour, int trip, int position,
            int node) {
    const int task = work.nodes[node].stop;
    tour.visits.insert(tour.visits.begin() + position, {node, task});
    link(work, tour, position);
    link(work, tour, position + 1);
    ++tour.tasks;
    ++tour.trips[trip].closer;
    for (std::size_t later = trip + 1; later < tour.trips.size(); ++later) {
        ++tour.trips[later].first;
        ++tour.trips[later].closer;
    }
    for (int d = 0; d < work.dimensions; ++d) {
        tour.loads[trip * work.dimensions + d] += work.demand(task)[d];
    }
    if (work.uses.compactness) tour.spread = tour.spread.with(work.problem.tasks[task].point);
    price(work, windows, tour);
}

void remove_struck(const Workspace& work, const Windows& windows, Tour& tour) {
    const int old_size = tour.size();
    int kept = 1;
    bool follows_gap = false;
    bool empties_trip = false;
    for (int at = 1; at < old_size; ++at) {
        const Visit visit = tour.visits[at];
        if (visit.stop == struck_out) {
            follows_gap = true;
            continue;
        }
        tour.visits[kept] = visit;
        if (follows_gap) {
            link(work, tour, kept);
            empties_trip |= !work.is_task(visit.stop) && !work.is_task(tour.visits[kept - 1].stop);
        }
        follows_gap = false;
        ++kept;
    }
    tour.visits.resize(kept);
    if (empties_trip && tour.trips.size() > 1) {
        assign(work, windows, tour, tour.nodes());
    } else {
        refresh(work, windows, tour);
    }
}

}  // namespace rahyab::search
