#include "routing/search/step/vehicle_choice.hpp"

#include <algorithm>

#include "routing/kernel/days/edits.hpp"

namespace rahyab::search {

using kernel::Trip;
using kernel::VehicleRules;

VehicleChoice::VehicleChoice(StepContext& context, Ruin& ruin)
    : step_(context),
      work_(context.work),
      solution_(context.solution),
      ruin_(ruin),
      has_sizes_(std::ranges::any_of(work_.rules, [&](const VehicleRules& rules) {
          return rules.capacity != work_.rules.front().capacity;
      })) {}

int VehicleChoice::open_day(const kernel::DaySettings& settings, std::vector<int> nodes) {
    std::erase_if(nodes, [&](int node) {
        const int task = work_.nodes[node].task;
        if (task < 0 || work_.rules[settings.type].may_serve[task] != 0) return false;
        step_.loose.push_back(task);
        return true;
    });
    nodes = as_day(work_, settings.type, nodes);
    if (nodes.empty()) return -1;
    const int day = solution_.new_day(settings);
    set_day(solution_, day, nodes);
    if (work_.uses.modes) step_.modes.improve_day(day);
    return day;
}

void VehicleChoice::reopen(int type, std::vector<int> nodes) {
    if (work_.uses.trips && step_.random.chance(0.5)) {
        std::erase_if(nodes, [&](int node) { return !work_.is_task(node); });
    }
    const int day = open_day({type}, with_transfers(work_, type, nodes));
    if (day >= 0 && solution_.day(day).cost.overload > 0) ruin_.shed(day);
}

bool VehicleChoice::change(int day) {
    Random& random = step_.random;
    const int old_type = solution_.day(day).type;
    const int types = static_cast<int>(work_.rules.size());
    const int type = (old_type + random.between(1, types - 1)) % types;
    // A long day is dear to rebuild, and seldom better for it.
    if (!random.chance(30.0 / solution_.day(day).summary.tasks)) return false;
    std::vector<int> other_nodes;
    if (solution_.idle_vehicles(type) <= 0 || random.chance(0.3)) {
        const int days = static_cast<int>(solution_.days().size());
        const int first = random.below(days);
        int other = -1;
        for (int step = 0; step < days && other < 0; ++step) {
            const kernel::Day& candidate = solution_.day((first + step) % days);
            if (candidate.type == type && !candidate.trips.empty()) other = (first + step) % days;
        }
        if (other < 0) return false;
        other_nodes = solution_.nodes_of(other);
        clear_day(solution_, other);
    }
    std::vector<int> nodes = solution_.nodes_of(day);
    clear_day(solution_, day);
    reopen(type, std::move(nodes));
    reopen(old_type, std::move(other_nodes));
    return true;
}

bool VehicleChoice::send_preferred(int task) {
    const int day = solution_.trip(solution_.where(task).trip).day;
    const kernel::DaySettings settings = solution_.day(day);
    const auto gain = [&](int one, int type) {
        if (one < 0 || work_.rules[type].may_serve[one] == 0) return 0.0;
        return work_.rules[settings.type].penalties[one] - work_.rules[type].penalties[one];
    };
    int preferred = settings.type;
    for (int type = 0; type < std::ssize(work_.rules); ++type) {
        if (solution_.idle_vehicles(type) > 0 && gain(task, type) > gain(task, preferred))
            preferred = type;
    }
    if (preferred == settings.type) return false;
    std::vector<int> staying;
    std::vector<int> leaving;
    for (const int node : solution_.nodes_of(day))
        (gain(work_.nodes[node].task, preferred) > 0 ? leaving : staying).push_back(node);
    clear_day(solution_, day);
    open_day(settings, std::move(staying));
    reopen(preferred, std::move(leaving));
    return true;
}

/// The cost of the trip as a day of this type, without what its hours cost.
double VehicleChoice::estimate(const Trip& trip, int type) const {
    const VehicleRules& rules = work_.rules[type];
    double cost = rules.fixed_cost;
    for (int d = 0; d < work_.dimensions; ++d) {
        cost += solution_.prices.overload * excess(trip.load[d], rules.capacity[d]).value *
                rules.shares[d];
    }
    double inner = trip.summary.cost - trip.visits[1].leg.cost - trip.visits.back().leg.cost;
    for (int at = 1; work_.uses.affinities && at < trip.last(); ++at) {
        inner -= work_.rules[trip.type].penalties[trip.visits[at].task];
        cost += rules.penalties[trip.visits[at].task];
    }
    const std::vector<double>& prices = step_.neighbours.driving_price;
    return cost + inner * prices[type] / prices[trip.type] +
           rules.legs->cost(rules.starts.front(), trip.visits[1].node) +
           rules.legs->cost(trip.visits[trip.last() - 1].node, rules.ends.front());
}

bool VehicleChoice::may_serve_all(const Trip& trip, int type) const {
    return std::ranges::all_of(trip.visits, [&](const kernel::Visit& visit) {
        return visit.task < 0 || work_.rules[type].may_serve[visit.task] != 0;
    });
}

VehicleChoice::Offer VehicleChoice::best_offer(int day) const {
    Offer best{solution_.day(day).type, 0};
    if (working_trips(solution_, day) != 1) return best;
    const Trip& trip = solution_.trip(solution_.day(day).trips.front());
    const double present = estimate(trip, trip.type);
    for (int type = 0; type < std::ssize(work_.rules); ++type) {
        if (solution_.idle_vehicles(type) <= 0 || type == trip.type ||
            work_.rules[type].may_serve[trip.visits[1].task] == 0) {
            continue;
        }
        const double saving = present - estimate(trip, type);
        if (saving > best.saving && may_serve_all(trip, type)) best = {type, saving};
    }
    return best;
}

double VehicleChoice::possible_saving() const {
    double saving = 0;
    for (const int day : solution_.edited_days()) saving += best_offer(day).saving;
    return saving;
}

int VehicleChoice::hand_over(int day, const kernel::DaySettings& settings) {
    const std::vector<int> nodes = solution_.nodes_of(day);
    clear_day(solution_, day);
    return open_day(settings, nodes);
}

void VehicleChoice::enlarge(int day) {
    if (work_.dimensions == 0 || working_trips(solution_, day) != 1) return;
    const Trip& trip = solution_.trip(solution_.day(day).trips.front());
    int larger = -1;
    double least = model::never;
    const bool is_random = step_.random.chance(0.5);
    for (int type = 0; type < std::ssize(work_.rules); ++type) {
        const Amount capacity = work_.rules[type].capacity[0];
        if (capacity <= work_.rules[trip.type].capacity[0] || solution_.idle_vehicles(type) <= 0)
            continue;
        const double cost =
            is_random ? step_.random.uniform() : estimate(trip, type) / capacity.value;
        if (cost < least) larger = type;
        least = std::min(least, cost);
    }
    if (larger >= 0 && may_serve_all(trip, larger)) hand_over(day, {larger});
}

void VehicleChoice::fit_edited_days() {
    if (work_.rules.size() == 1) return;
    const std::size_t edited = solution_.edited_days().size();
    for (std::size_t entry = 0; entry < edited; ++entry) fit(solution_.edited_days()[entry]);
}

void VehicleChoice::make_room_for(int task) {
    const int trip = solution_.where(task).trip;
    if (trip >= 0 && solution_.trip(trip).overload > 0) fit(solution_.trip(trip).day);
}

void VehicleChoice::fit(int day) {
    const Offer offer = best_offer(day);
    if (offer.saving <= 0) return;
    const double before = solution_.value();
    const kernel::DaySettings settings = solution_.day(day);
    const int trial = hand_over(day, {offer.type});
    if (solution_.score().undrivable_days > 0 || solution_.value() >= before)
        hand_over(trial, settings);
}

}  // namespace rahyab::search
