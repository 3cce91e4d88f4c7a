#include "routing/search/step/reshape.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "routing/kernel/timetable.hpp"

namespace rahyab::search {
namespace {

using Nodes = std::vector<int>;

Nodes nodes_between(const Tour& tour, int first, int end) {
    Nodes nodes;
    for (int at = first; at < end; ++at) nodes.push_back(tour.visits[at].node);
    return nodes;
}

Nodes joined(Nodes front, const Nodes& back) {
    front.insert(front.end(), back.begin(), back.end());
    return front;
}

Nodes reversed(Nodes nodes) {
    std::ranges::reverse(nodes);
    return nodes;
}

void replace_trip(Nodes& day, Trip trip, const Nodes& tasks) {
    day.insert(day.erase(day.begin() + trip.first, day.begin() + trip.closer), tasks.begin(),
               tasks.end());
}

double load_between(const Workspace& work, const Tour& tour, int first, int end) {
    double load = 0;
    for (int at = first; at < end; ++at) load += work.demand(tour.visits[at].stop)[0];
    return load;
}

}  // namespace

Reshape::Reshape(const Workspace& work, Change& change, Ruin& ruin, ModeChooser& modes,
                 Random& random)
    : work_(work), change_(change), ruin_(ruin), modes_(modes), random_(random) {
    const auto add = [&](int weight, Move move) { moves_.insert(moves_.end(), weight, move); };
    add(60, &Reshape::exchange_tails);
    add(1, &Reshape::split_tour);
    add(1, &Reshape::dissolve_trip);
    if (work.uses.trips) add(8, &Reshape::move_trip);
    if (work.fleets.size() > 1) add(3, &Reshape::change_type);
    const auto meets_traffic = [](const Fleet& fleet) {
        return fleet.legs->varies_by_hour() && fleet.type->may_leave_late;
    };
    if (std::ranges::any_of(work.fleets, meets_traffic)) add(6, &Reshape::change_departure);
}

bool Reshape::apply(int task, double most_loss, std::vector<int>& loose) {
    most_loss_ = most_loss;
    return (this->*moves_[random_.below(moves_.size())])(spot_of(task), loose);
}

Reshape::Spot Reshape::spot_of(int task) const {
    const int index = change_.solution().tour_of[task];
    const int position = change_.tour(index).position_of(task);
    return {index, change_.tour(index).trip_at(position), position};
}

void Reshape::rewrite(int index, Nodes nodes, std::vector<int>& loose) {
    Tour& tour = change_.edit(index);
    std::erase_if(nodes, [&](int node) {
        const int stop = work_.nodes[node].stop;
        if (!work_.is_task(stop)) return false;
        const bool may_stay = work_.fleets[tour.type].may_serve[stop] != 0;
        change_.move_task(stop, may_stay ? index : absent);
        if (!may_stay) loose.push_back(stop);
        return !may_stay;
    });
    assign(work_, change_.windows(), tour, nodes);
    modes_.improve(change_.windows(), tour);
}

/// Makes a near task the next visit after this one.
bool Reshape::exchange_tails(Spot spot, std::vector<int>& loose) {
    const std::span<const int> near =
        work_.neighbours(change_.tour(spot.tour).visits[spot.position].stop);
    const bool reverses = random_.chance(work_.uses.task_windows ? 0.05 : 0.5);
    constexpr std::size_t most_tried = 10;
    Spot best{};
    double least = most_loss_;
    for (const int task : near.first(std::min(near.size(), most_tried))) {
        if (change_.solution().tour_of[task] < 0 || random_.chance(0.25)) continue;
        const Spot other = spot_of(task);
        const double cost = exchange_cost(spot, other, reverses);
        if (cost >= least || !may_exchange(spot, other, reverses)) continue;
        least = cost;
        best = other;
    }
    if (least == most_loss_) return false;
    if (best.tour == spot.tour && best.trip == spot.trip) {
        reverse_between(spot, best, loose);
    } else {
        cross(spot, best, reverses, loose);
    }
    return true;
}

/// The change in the two links that an exchange replaces, with each pair's best modes.
double Reshape::exchange_cost(Spot one, Spot other, bool reverses) const {
    const Tour& first = change_.tour(one.tour);
    const Tour& second = change_.tour(other.tour);
    const LegCosts& legs = *work_.fleets[first.type].legs;
    const auto link = [&](const Visit& from, const Visit& to, bool turns_from, bool turns_to) {
        const auto turned = [&](const Visit& visit) {
            if (!work_.is_task(visit.stop)) return visit.node;
            const auto nodes = work_.nodes_of(visit.stop);
            return visit.node == nodes.front() ? nodes.back() : nodes.front();
        };
        return legs.cost(
            legs.cell(turns_from ? turned(from) : from.node, turns_to ? turned(to) : to.node));
    };
    const int cut = other.position + (reverses ? 1 : 0);
    const Visit& head = first.visits[one.position];
    const Visit& tail = first.visits[one.position + 1];
    const Visit& other_head = second.visits[cut - 1];
    const Visit& other_tail = second.visits[cut];
    const double added =
        reverses ? link(head, other_head, false, true) + link(tail, other_tail, true, false)
                 : link(head, other_tail, false, false) + link(other_head, tail, false, false);
    return added - tail.cost - other_tail.cost;
}

/// False if the loads or the windows plainly rule the exchange out.
bool Reshape::may_exchange(Spot one, Spot other, bool reverses) const {
    if (one.tour == other.tour && one.trip == other.trip) {
        return reverses && std::abs(one.position - other.position) >= 2;
    }
    const Tour& first = change_.tour(one.tour);
    const Tour& second = change_.tour(other.tour);
    const int cut = other.position + (reverses ? 1 : 0);
    const auto is_in_time = [&](const Tour& from, int last, const Tour& to, int next) {
        const LegCosts& legs = *work_.fleets[from.type].legs;
        const double drive = legs.seconds(legs.cell(from.visits[last].node, to.visits[next].node));
        return from.timing[last].depart + drive <= to.timing[next].latest + time_slack;
    };
    if (work_.uses.task_windows && !reverses &&
        !(is_in_time(first, one.position, second, cut) &&
          is_in_time(second, cut - 1, first, one.position + 1))) {
        return false;
    }
    if (work_.dimensions == 0) return true;

    const Trip other_trip = second.trips[other.trip];
    const double load = load_between(work_, first, first.trips[one.trip].first, one.position + 1) +
                        (reverses ? load_between(work_, second, other_trip.first, cut)
                                  : load_between(work_, second, cut, other_trip.closer));
    const double other_load = first.loads[one.trip * work_.dimensions] +
                              second.loads[other.trip * work_.dimensions] - load;
    // A small excess may go in the ruin that follows.
    constexpr double leeway = 1.1;
    return load <= work_.fleets[first.type].limits[0] * leeway &&
           other_load <= work_.fleets[second.type].limits[0] * leeway;
}

void Reshape::cross(Spot one, Spot other, bool reverses, std::vector<int>& loose) {
    const Tour& first = change_.tour(one.tour);
    const Tour& second = change_.tour(other.tour);
    const Trip trip = first.trips[one.trip];
    const Trip other_trip = second.trips[other.trip];
    const int cut = other.position + (reverses ? 1 : 0);
    const Nodes head = nodes_between(first, trip.first, one.position + 1);
    const Nodes tail = nodes_between(first, one.position + 1, trip.closer);
    const Nodes other_head = nodes_between(second, other_trip.first, cut);
    const Nodes other_tail = nodes_between(second, cut, other_trip.closer);
    const Nodes tasks = joined(head, reverses ? reversed(other_head) : other_tail);
    const Nodes other_tasks =
        reverses ? joined(reversed(tail), other_tail) : joined(other_head, tail);

    Nodes day = first.nodes();
    if (one.tour != other.tour) {
        Nodes other_day = second.nodes();
        replace_trip(other_day, other_trip, other_tasks);
        rewrite(other.tour, std::move(other_day), loose);
    } else if (other.trip > one.trip) {
        replace_trip(day, other_trip, other_tasks);
    }
    replace_trip(day, trip, tasks);
    if (one.tour == other.tour && other.trip < one.trip) replace_trip(day, other_trip, other_tasks);
    rewrite(one.tour, std::move(day), loose);
}

void Reshape::reverse_between(Spot one, Spot other, std::vector<int>& loose) {
    Nodes day = change_.tour(one.tour).nodes();
    const auto [low, high] = std::minmax(one.position, other.position);
    std::reverse(day.begin() + low + 1, day.begin() + high + 1);
    rewrite(one.tour, std::move(day), loose);
}

/// Hands the rest of the day to an idle vehicle, or starts a new trip here.
bool Reshape::split_tour(Spot spot, std::vector<int>& loose) {
    const Tour& tour = change_.tour(spot.tour);
    const Fleet& fleet = work_.fleets[tour.type];
    Nodes head = nodes_between(tour, 0, spot.position);
    Nodes tail = nodes_between(tour, spot.position, tour.size());
    if (std::ssize(tour.trips) < fleet.most_trips && random_.chance(0.5)) {
        head.push_back(fleet.transfers.front());
        rewrite(spot.tour, joined(head, tail), loose);
        return true;
    }
    const int type = random_.below(work_.fleets.size());
    if (change_.idle_vehicles(type) <= 0) return false;
    rewrite(change_.open_tour(type), std::move(tail), loose);
    rewrite(spot.tour, std::move(head), loose);
    return true;
}

bool Reshape::dissolve_trip(Spot spot, std::vector<int>& loose) {
    constexpr int most_tasks = 30;
    const Tour& tour = change_.tour(spot.tour);
    const Trip trip = tour.tasks <= most_tasks && random_.chance(0.5) ? Trip{1, tour.size()}
                                                                      : tour.trips[spot.trip];
    if (trip.closer - trip.first > most_tasks) return false;
    ruin_.remove_range(spot.tour, trip.first, trip.closer, loose);
    return true;
}

/// Moves the trip to another turn of this or another vehicle, or swaps it with the trip there.
bool Reshape::move_trip(Spot spot, std::vector<int>& loose) {
    const Solution& solution = change_.solution();
    const int partner = solution.tasks[random_.below(solution.tasks.size())];
    if (solution.tour_of[partner] < 0) return false;
    const Spot other = spot_of(partner);
    const auto trips_of = [&](int index) {
        std::vector<Nodes> trips;
        for (const Trip trip : change_.tour(index).trips) {
            trips.push_back(nodes_between(change_.tour(index), trip.first, trip.closer));
        }
        return trips;
    };
    const auto rewrite_trips = [&](int index, const std::vector<Nodes>& trips) {
        const Nodes& transfers = work_.fleets[change_.tour(index).type].transfers;
        Nodes day;
        for (const Nodes& trip : trips) {
            day = joined(std::move(day), trip);
            if (!transfers.empty()) day.push_back(transfers.front());
        }
        rewrite(index, std::move(day), loose);
    };

    std::vector<Nodes> own = trips_of(spot.tour);
    std::vector<Nodes> foreign =
        other.tour == spot.tour ? std::vector<Nodes>{} : trips_of(other.tour);
    std::vector<Nodes>& target = other.tour == spot.tour ? own : foreign;
    if (!work_.uses.task_windows && random_.chance(0.2)) std::ranges::reverse(own[spot.trip]);
    if (random_.chance(0.5)) {
        std::swap(own[spot.trip], target[other.trip]);
    } else {
        const Nodes moved = std::exchange(own[spot.trip], {});
        target.insert(target.begin() + other.trip + random_.below(2), moved);
    }
    rewrite_trips(spot.tour, own);
    if (other.tour != spot.tour) rewrite_trips(other.tour, foreign);
    return true;
}

/// Gives the day to an idle vehicle of another type, or swaps vehicles with another day.
bool Reshape::change_type(Spot spot, std::vector<int>& loose) {
    const int old_type = change_.tour(spot.tour).type;
    const int types = static_cast<int>(work_.fleets.size());
    const int type = (old_type + random_.between(1, types - 1)) % types;
    const auto retype = [&](int index, int new_type) {
        Nodes nodes = change_.tour(index).nodes();
        if (random_.chance(0.5)) {
            std::erase_if(nodes, [&](int node) { return !work_.is_task(work_.nodes[node].stop); });
        }
        change_.edit(index).type = new_type;
        change_.edit(index).earliest_leave = 0;
        rewrite(index, with_transfers(work_, new_type, nodes), loose);
        ruin_.shed(index, loose);
    };
    if (change_.idle_vehicles(type) <= 0 || random_.chance(0.3)) {
        const int other = random_.below(change_.solution().tours.size());
        if (change_.tour(other).tasks == 0 || change_.tour(other).type != type) return false;
        retype(other, old_type);
    }
    retype(spot.tour, type);
    return true;
}

bool Reshape::change_departure(Spot spot, std::vector<int>& /*loose*/) {
    const Fleet& fleet = work_.fleets[change_.tour(spot.tour).type];
    if (!fleet.type->may_leave_late || !fleet.legs->varies_by_hour()) return false;
    Tour& tour = change_.edit(spot.tour);
    const std::vector<LegCosts::Period>& periods = fleet.legs->periods();
    const double open = fleet.type->shift.open;
    const double latest =
        std::max(open, std::min(tour.timing.front().latest, periods.back().start));
    const double border = periods[random_.below(periods.size())].start;
    constexpr double nudge_seconds = 900;
    const double choices[] = {border, border - tour.day.seconds(), random_.uniform(open, latest),
                              tour.day.leave + random_.uniform(-nudge_seconds, nudge_seconds)};
    const double leave = std::clamp(choices[random_.below(std::size(choices))], open, latest);
    // Drivers are told whole minutes.
    tour.earliest_leave = std::floor(leave / 60) * 60;
    refresh(work_, change_.windows(), tour);
    return true;
}

}  // namespace rahyab::search
