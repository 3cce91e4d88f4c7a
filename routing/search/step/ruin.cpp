#include "routing/search/step/ruin.hpp"

#include <algorithm>

#include "routing/kernel/timetable.hpp"

namespace rahyab::search {

Ruin::Ruin(const Workspace& work, Change& change, FloorCheck& floors, Random& random)
    : work_(work), change_(change), floors_(floors), random_(random), ruined_in_(work.task_count) {}

void Ruin::measure_trips() {
    double tasks = 0;
    double trips = 0;
    for (const Tour& tour : change_.solution().tours) {
        tasks += tour.tasks;
        trips += static_cast<double>(tour.trips.size());
    }
    const double trip_size = std::max(1.0, tasks / std::max(trips, 1.0));
    longest_string_ = std::min(trip_size, std::clamp(trip_size / 3, 10.0, 16.0));
    // Each insertion on a floor is dear to check, so more and smaller steps do better there.
    mean_removed_ = work_.uses.floors ? 6 : std::max(10.0, 0.9 * longest_string_);
}

void Ruin::remove_strings(int seed, std::vector<int>& loose) {
    const double most_strings = 4 * mean_removed_ / (1 + longest_string_) - 1;
    int strings = static_cast<int>(random_.uniform(1, most_strings + 1));
    const std::vector<int>& tour_of = change_.solution().tour_of;
    struck_tours_.clear();
    ++ruin_;

    const auto ruin_at = [&](int task) {
        if (tour_of[task] < 0 || ruined_in_[task] == ruin_) return;
        strike_string(tour_of[task], task, loose);
        --strings;
    };
    ruin_at(seed);
    for (const int neighbour : work_.neighbours(seed)) {
        if (strings == 0) break;
        ruin_at(neighbour);
    }
    for (const int tour : struck_tours_)
        remove_struck(work_, change_.windows(), change_.edit(tour));
}

void Ruin::strike_string(int index, int task, std::vector<int>& loose) {
    Tour& tour = change_.edit(index);
    if (std::ranges::find(struck_tours_, index) == struck_tours_.end())
        struck_tours_.push_back(index);
    const int position = tour.position_of(task);
    const auto [first, closer] = tour.trips[tour.trip_at(position)];
    const int size = closer - first;
    const int length =
        static_cast<int>(random_.uniform(1, std::min<double>(size, longest_string_) + 1));

    // Half of the strings spare a run of tasks in their middle.
    int spared = 0;
    if (length > 1 && length < size && random_.chance(0.5)) {
        spared = 1;
        while (length + spared < size && !random_.chance(0.05)) ++spared;
    }
    const int span = length + spared;
    const int begin =
        random_.between(std::max(first, position - span + 1), std::min(position, closer - span));
    const int spare_from = spared > 0 ? begin + random_.between(1, length - 1) : begin;

    // A long trip passes a place more than once, so its far parts may be hit again.
    constexpr int reach = 15;
    for (int at = std::max(first, begin - reach); at < std::min(closer, begin + span + reach);
         ++at) {
        if (tour.visits[at].stop == struck_out) continue;
        ruined_in_[tour.visits[at].stop] = ruin_;
        const bool is_spared = at >= spare_from && at < spare_from + spared;
        if (at >= begin && at < begin + span && !is_spared) strike(tour, at, loose);
    }
}

void Ruin::strike(Tour& tour, int position, std::vector<int>& loose) {
    int& stop = tour.visits[position].stop;
    loose.push_back(stop);
    change_.move_task(stop, absent);
    stop = struck_out;
}

void Ruin::remove_range(int index, int first, int end, std::vector<int>& loose) {
    Tour& tour = change_.edit(index);
    for (int at = first; at < end; ++at) {
        if (work_.is_task(tour.visits[at].stop)) strike(tour, at, loose);
    }
    remove_struck(work_, change_.windows(), tour);
}

void Ruin::shed(int index, std::vector<int>& loose) {
    for (int at = offender(change_.tour(index)); at > 0; at = offender(change_.tour(index))) {
        remove_range(index, at, at + 1, loose);
    }
}

int Ruin::offender(const Tour& tour) {
    const Fleet& fleet = work_.fleets[tour.type];
    for (int trip = 0; trip < std::ssize(tour.trips); ++trip) {
        const auto [first, closer] = tour.trips[trip];
        for (int at = first; at < closer; ++at) {
            const Visit& visit = tour.visits[at];
            const bool is_late =
                work_.uses.times &&
                tour.timing[at].start > change_.windows()[visit.stop].close + time_slack;
            if (is_late || fleet.may_serve[visit.stop] == 0 || !has_way(visit.cost) ||
                !has_way(fleet.legs->cost(fleet.legs->service_cell(visit.node)))) {
                return at;
            }
        }
        const std::span load(tour.loads.data() + trip * work_.dimensions, fleet.limits.size());
        if (!std::ranges::equal(load, fleet.limits, std::less_equal{}) ||
            !has_way(tour.visits[closer].cost) || !floors_.confirms(tour, trip)) {
            return random_.chance(0.5) ? first : closer - 1;
        }
    }
    return tour.is_drivable ? 0 : tour.trips.back().closer - 1;
}

}  // namespace rahyab::search
