#include "routing/search/step/reshape.hpp"

#include <algorithm>
#include <cmath>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/repeat_visits.hpp"
#include "routing/kernel/days/timetable.hpp"

namespace rahyab::search {

using kernel::Trip;
using kernel::TripList;
using kernel::VehicleRules;

Reshape::Reshape(StepContext& context, Ruin& ruin, VehicleChoice& vehicles)
    : step_(context),
      work_(context.work),
      solution_(context.solution),
      ruin_(ruin),
      vehicles_(vehicles),
      tails_(context) {
    const auto add = [&](int weight, Move move) { moves_.insert(moves_.end(), weight, move); };
    if (!work_.uses.turns) add(60, &Reshape::exchange_tails);
    // A large vehicle is easier to fill than several small ones, so it seldom goes by itself.
    add(vehicles.has_sizes() ? 3 : 1, &Reshape::split);
    add(vehicles.has_sizes() ? 8 : 1, &Reshape::dissolve);
    if (work_.uses.trips && !work_.uses.turns) {
        add(6, &Reshape::move_trip);
        add(2, &Reshape::exchange_afternoons);
    }
    if (work_.uses.site_windows || work_.uses.streams) add(2, &Reshape::change_site);
    if (work_.rules.size() > 1 && !work_.uses.turns) add(12, &Reshape::change_vehicle);
    // A vehicle's fixed cost may be worth paying only for more tasks than a step removes.
    if (work_.uses.affinities && !work_.uses.turns) add(8, &Reshape::send_preferred);
    if (work_.uses.traffic) add(6, &Reshape::change_departure);
    if (work_.uses.several_windows) add(8, &Reshape::change_windows);
    if (work_.uses.gaps) add(2, &Reshape::move_cut);
    for (int task = 0; task < work_.task_count; ++task) {
        if (work_.problem.tasks[task].follows >= 0) repeated_tasks_.push_back(task);
    }
}

bool Reshape::apply(int task, double most_loss) {
    most_loss_ = most_loss;
    // The few changes that keep the turns should not come up more often for that.
    if (work_.uses.turns && !step_.random.chance(0.1)) return false;
    return (this->*moves_[step_.random.below(moves_.size())])(solution_.where(task));
}

bool Reshape::move_work(int task) {
    if (work_.uses.turns) return false;
    const Where at = solution_.where(task);
    return step_.random.chance(0.7) ? move_trip(at) : exchange_afternoons(at);
}

kernel::Where Reshape::any_place() {
    return solution_.where(solution_.tasks()[step_.random.below(solution_.tasks().size())]);
}

/// Hands the rest of the day to an idle vehicle, or starts a new trip here.
bool Reshape::split(Where at) {
    const int day = solution_.trip(at.trip).day;
    const int own_type = solution_.day(day).type;
    const VehicleRules& rules = work_.rules[own_type];
    const int type = step_.random.below(work_.rules.size());
    const bool adds_trip =
        working_trips(solution_, day) < rules.most_trips && step_.random.chance(0.5);
    if (!adds_trip && solution_.idle_vehicles(type) <= 0) return false;

    std::vector<int> nodes = solution_.nodes_of(day);
    const auto border = std::ranges::find(nodes, solution_.trip(at.trip).visits[at.position].node);
    std::vector<int> rest;
    if (adds_trip) {
        nodes.insert(border, rules.transfers[step_.random.below(rules.transfers.size())]);
    } else {
        rest.assign(border, nodes.end());
        nodes.erase(border, nodes.end());
    }
    const kernel::DaySettings settings = solution_.day(day);
    clear_day(solution_, day);
    vehicles_.open_day(settings, nodes);
    vehicles_.open_day({type}, rest);
    return true;
}

bool Reshape::dissolve(Where at) {
    constexpr int most_tasks = 30;
    const Trip& trip = solution_.trip(at.trip);
    if (solution_.day(trip.day).summary.tasks <= most_tasks && step_.random.chance(0.5)) {
        ruin_.remove_day(trip.day);
    } else if (trip.tasks() <= most_tasks) {
        ruin_.remove(at.trip, 1, trip.last());
    } else {
        return false;
    }
    return true;
}

TripList Reshape::trips_of(int day) const {
    const TripList& all = solution_.day(day).trips;
    return {all.begin(), all.begin() + working_trips(solution_, day)};
}

bool Reshape::may_take(int day, const TripList& trips) const {
    const int type = solution_.day(day).type;
    const VehicleRules& rules = work_.rules[type];
    const auto may_drive = [&](int index) {
        const Trip& trip = solution_.trip(index);
        const auto may_serve = [&](const kernel::Visit& visit) {
            return visit.task < 0 || rules.may_serve[visit.task] != 0;
        };
        // A small excess may go in the ruin that follows.
        const bool fits = work_.dimensions == 0 || trip.load[0] <= 1.1 * rules.capacity[0];
        return trip.type == type || (fits && std::ranges::all_of(trip.visits, may_serve));
    };
    return std::ssize(trips) <= rules.most_trips && std::ranges::all_of(trips, may_drive);
}

bool Reshape::rearrange(int one, TripList trips, int other, TripList other_trips) {
    if (!may_take(one, trips) || (other != one && !may_take(other, other_trips))) return false;
    const auto give = [&](int day, TripList& list) {
        if (work_.rules[solution_.day(day).type].unloads_last)
            list.push_back(solution_.day(day).trips.back());
        solution_.edit_day(day).trips = list;
        tidy(solution_, day);
        if (work_.uses.traffic) settle(solution_, day);
    };
    give(one, trips);
    if (other != one) give(other, other_trips);
    return true;
}

/// Moves the trip to another turn of this or another vehicle, or swaps it with the trip there.
bool Reshape::move_trip(Where at) {
    const Where partner = any_place();
    if (partner.trip < 0 || partner.trip == at.trip) return false;
    const int day = solution_.trip(at.trip).day;
    const int other_day = solution_.trip(partner.trip).day;
    TripList own = trips_of(day);
    TripList foreign = trips_of(other_day);
    TripList& target = other_day == day ? own : foreign;
    if (step_.random.chance(0.5)) {
        std::iter_swap(std::ranges::find(own, at.trip), std::ranges::find(target, partner.trip));
    } else {
        own.erase(std::ranges::find(own, at.trip));
        target.insert(std::ranges::find(target, partner.trip) + step_.random.below(2), at.trip);
    }
    return rearrange(day, own, other_day, foreign);
}

/// Two vehicles exchange all their trips from some turn on.
bool Reshape::exchange_afternoons(Where at) {
    const Where partner = any_place();
    const int day = solution_.trip(at.trip).day;
    if (partner.trip < 0 || solution_.trip(partner.trip).day == day) return false;
    const int other_day = solution_.trip(partner.trip).day;
    const TripList own = trips_of(day);
    const TripList foreign = trips_of(other_day);
    const auto own_cut = std::ranges::find(own, at.trip);
    const auto foreign_cut = std::ranges::find(foreign, partner.trip) + step_.random.below(2);
    TripList first(own.begin(), own_cut);
    TripList second(foreign.begin(), foreign_cut);
    first.insert(first.end(), foreign_cut, foreign.end());
    second.insert(second.end(), own_cut, own.end());
    return rearrange(day, first, other_day, second);
}

/// Choosing modes sees only the hours of the site itself, not what a wait there does to the day.
bool Reshape::change_site(Where at) {
    const int day = solution_.trip(at.trip).day;
    const VehicleRules& rules = work_.rules[solution_.day(day).type];
    if (!work_.nodes[solution_.trip(at.trip).visits.back().node].is_transfer) return false;
    Trip& trip = solution_.edit_trip(at.trip);
    solution_.editor().replace(trip, trip.last(),
                               rules.transfers[step_.random.below(rules.transfers.size())]);
    solution_.editor().sum_up(trip);
    solution_.editor().finish(trip, trip.last());
    tidy(solution_, day);
    return true;
}

bool Reshape::change_departure(Where at) {
    const int index = solution_.trip(at.trip).day;
    const kernel::Day& day = solution_.day(index);
    const VehicleRules& rules = work_.rules[day.type];
    if (!rules.type->may_leave_late || !rules.legs->varies_by_hour()) return false;
    Random& random = step_.random;
    const std::vector<kernel::Legs::Period>& periods = rules.legs->periods();
    const double open = rules.type->shift.open;
    const double length = day.times.duration.value;
    const double latest = std::max(
        open, std::min(rules.type->shift.close - 0.7 * length, periods.back().start.value));
    const double border = periods[random.below(periods.size())].start.value;
    constexpr double nudge_seconds = 900;
    const double choices[] = {
        border, border - length, random.uniform(open, latest),
        day.times.leave.value + random.uniform(-nudge_seconds, nudge_seconds)};
    const double leave = std::clamp(choices[random.below(std::size(choices))], open, latest);
    // Drivers are told whole minutes.
    solution_.edit_day(index).earliest_leave = Seconds(std::floor(leave / 60) * 60);
    tidy(solution_, index);
    settle(solution_, index);
    return true;
}

/// An insertion leaves the other visits in their windows, though later ones might make room for it.
bool Reshape::change_windows(Where at) {
    const int index = solution_.trip(at.trip).day;
    const kernel::Day& day = solution_.day(index);
    const model::Window shift = work_.rules[day.type].type->shift;
    const double last = std::min(shift.close, shift.open + 86'400) - day.summary.busy.value;
    step_.modes.set_windows(index, Seconds(step_.random.uniform(shift.open, last)));
    return true;
}

bool Reshape::move_cut(Where /*at*/) {
    const int later = repeated_tasks_[step_.random.below(repeated_tasks_.size())];
    const int earlier = served_siblings(solution_, later).before;
    if (!solution_.is_served(later) || earlier < 0 || has_fixed_cuts(solution_, later))
        return false;
    kernel::Cut(solution_, earlier, later).set_best();
    return true;
}

}  // namespace rahyab::search
