#include "routing/search/step/ruin.hpp"

#include <algorithm>
#include <utility>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/timetable.hpp"

namespace rahyab::search {

using kernel::Trip;
using kernel::Where;

void Ruin::measure_trips() {
    double tasks = 0;
    double trips = 0;
    for (const Trip& trip : solution_.trips()) {
        if (trip.day < 0 || trip.tasks() == 0) continue;
        tasks += trip.tasks();
        ++trips;
    }
    const double trip_size = std::max(1.0, tasks / std::max(trips, 1.0));
    longest_string_ = std::min(trip_size, std::clamp(trip_size / 3, 8.0, 16.0));
    constexpr double least_removed = 10.4;
    // Each insertion on a floor is dear to check, so more and smaller steps do better there.
    mean_removed_ = step_.work.uses.floors ? 6 : std::max(least_removed, 0.8 * longest_string_);
}

int Ruin::worse_placed_near(int task) {
    constexpr std::size_t nearest = 20;
    const std::span<const int> near = step_.neighbours.of(task);
    if (near.size() < nearest || !solution_.is_served(task) || !step_.random.chance(0.8))
        return task;
    const auto strain = [&](int one) {
        const auto [trip, at] = step_.where_own(one);
        if (trip < 0) return 0.0;
        // The haul from or to a site is long wherever the task stands.
        const std::vector<kernel::Visit>& visits = solution_.trip(trip).visits;
        const double in = visits[at > 1 ? at : at + 1].leg.cost;
        const double out = visits[visits[at + 1].task >= 0 ? at + 1 : at].leg.cost;
        return (in + out) / step_.neighbours.sparseness[one];
    };
    const int other = near[step_.random.below(nearest)];
    return strain(other) > strain(task) ? other : task;
}

std::span<const TaskString> Ruin::choose_strings(int seed) {
    const double most_strings = 4 * mean_removed_ / (1 + longest_string_) - 1;
    int wanted = static_cast<int>(step_.random.uniform(1, most_strings + 1));
    strings_.clear();
    const auto ruin_at = [&](int task) {
        // A long trip passes a place more than once, so its far parts may be hit again.
        constexpr int reach = 16;
        const Where at = step_.where_own(task);
        bool is_spared = at.trip < 0;
        for (const TaskString& string : strings_) {
            is_spared |= (string.trip == at.trip) & (at.position >= string.first - reach) &
                         (at.position < string.end + reach);
        }
        if (is_spared) return;
        choose_string(at);
        --wanted;
    };
    ruin_at(seed);
    for (const int neighbour : step_.neighbours.of(seed)) {
        if (wanted <= 0) break;
        ruin_at(neighbour);
    }
    return strings_;
}

void Ruin::remove(std::span<const TaskString> strings) {
    for (const TaskString& string : strings) remove(string.trip, string.first, string.end);
}

void Ruin::choose_string(Where at) {
    Random& random = step_.random;
    const int size = solution_.trip(at.trip).tasks();
    const int length =
        static_cast<int>(random.uniform(1, std::min<double>(size, longest_string_) + 1));

    // Most strings spare a run of tasks in their middle.
    int spared = 0;
    if (length > 1 && length < size && random.chance(0.7)) {
        constexpr double mean_spared = 10;
        const double drawn = 1 - mean_spared * std::log(1 - random.uniform());
        spared = static_cast<int>(std::min<double>(drawn, size - length));
    }
    const int span = length + spared;
    const int begin =
        random.between(std::max(1, at.position - span + 1), std::min(at.position, size + 1 - span));
    const auto add = [&](int first, int end) {
        auto place = strings_.end();
        for (auto other = strings_.begin(); other != strings_.end(); ++other) {
            if (other->trip != at.trip) continue;
            if (other->first < end && first < other->end) return;
            place = other->first < first ? std::min(place, other) : other + 1;
        }
        strings_.insert(place, {at.trip, first, end});
    };
    if (spared == 0) return add(begin, begin + span);
    const int spare_from = begin + random.between(1, length - 1);
    add(spare_from + spared, begin + span);
    add(begin, spare_from);
}

void Ruin::remove(int trip, int first, int end) {
    solution_.remove(trip, first, end, step_.loose);
    if (solution_.trip(trip).tasks() == 0) tidy(solution_, solution_.trip(trip).day);
}

void Ruin::remove_day(int day) {
    for (const int trip : solution_.day(day).trips) {
        for (const kernel::Visit& visit : solution_.trip(trip).visits) {
            if (visit.task >= 0) step_.loose.push_back(visit.task);
        }
    }
    clear_day(solution_, day);
}

void Ruin::shed(int day) {
    for (;;) {
        settle(solution_, day);
        const Where at = offender(day);
        if (at.trip < 0) return;
        remove(at.trip, at.position, at.position + 1);
    }
}

Where Ruin::offender(int index) {
    const kernel::Day& day = solution_.day(index);
    const kernel::VehicleRules& rules = step_.work.rules[day.type];
    const bool checks_windows = step_.work.uses.task_windows && day.cost.lateness > Seconds();
    Where last_task;
    int last_turn = -1;
    for (const int number : day.trips) {
        const Trip& trip = solution_.trip(number);
        const kernel::TimeSpan before =
            checks_windows ? solution_.before(number) : kernel::TimeSpan{};
        for (int at = 1; at < trip.last(); ++at) {
            const kernel::Visit& visit = trip.visits[at];
            const bool is_late =
                checks_windows &&
                join(before, solution_.editor().head(trip, at)).lateness > kernel::time_slack;
            last_task = {number, at};
            const int turn = step_.work.uses.turns ? step_.work.problem.tasks[visit.task].turn : -1;
            if (turn >= 0 && turn < std::exchange(last_turn, turn)) return last_task;
            if (is_late || rules.may_serve[visit.task] == 0 || !kernel::has_way(visit.leg.cost) ||
                !kernel::has_way(rules.legs->service(visit.node).cost)) {
                return last_task;
            }
        }
        if (trip.tasks() == 0) continue;
        if (trip.overload > 0 || !kernel::has_way(trip.summary.cost) ||
            !step_.floors.confirms(trip)) {
            return {number, step_.random.chance(0.5) ? 1 : trip.last() - 1};
        }
    }
    const bool keeps_rules =
        day.is_drivable && day.cost.overload == 0 && day.cost.lateness == Seconds();
    return keeps_rules ? Where{} : last_task;
}

}  // namespace rahyab::search
