#include "routing/search/rehearsal/cargoes.hpp"

#include <algorithm>

#include "routing/kernel/days/edits.hpp"

namespace rahyab::search {
namespace {

constexpr int most_cargoes = 128;

bool differ_in_size_only(const kernel::Workspace& work) {
    const kernel::VehicleRules& first = work.rules.front();
    const auto is_based_alike = [&](const kernel::VehicleRules& rules) {
        return rules.starts == first.starts && rules.ends == first.ends;
    };
    const auto has_other_size = [&](const kernel::VehicleRules& rules) {
        return rules.capacity != first.capacity;
    };
    const auto takes_any = [](const model::Task& task) { return task.vehicle_types.empty(); };
    return std::ranges::any_of(work.rules, has_other_size) && !work.uses.affinities &&
           std::ranges::all_of(work.rules, is_based_alike) &&
           std::ranges::all_of(work.problem.tasks, takes_any);
}

}  // namespace

Cargoes::Cargoes(const StepContext& step)
    : work_(step.work),
      solution_(step.solution),
      driving_prices_(step.neighbours.driving_price),
      dimensions_(work_.dimensions),
      has_sizes_(differ_in_size_only(work_)),
      cargoes_(most_cargoes),
      loads_(most_cargoes * work_.dimensions) {
    for (int index = 0; index < most_cargoes; ++index)
        cargoes_[index].load = loads_.data() + index * work_.dimensions;
}

Cargoes::Cargo* Cargoes::add(const kernel::Trip& trip) {
    if (count_ == cargoes_.size()) return nullptr;
    Cargo& cargo = cargoes_[count_++];
    const kernel::VehicleRules& rules = work_.rules[trip.type];
    cargo = {
        .type = trip.type,
        .tasks = trip.tasks(),
        .is_whole_day = !work_.uses.trips || working_trips(solution_, trip.day) == 1,
        .is_settled = trip.overload == 0,
        .room = trip.room,
        .driving = trip.summary.cost,
        .vehicle = {rules.fixed_cost + solution_.prices.overload * trip.overload, 1, trip.type},
        .rules = &rules,
        .capacity = trip.capacity,
        .load = cargo.load};
    for (int d = 0; d < dimensions_; ++d) cargo.load[d] = trip.load[d];
    return &cargo;
}

Cargoes::Cargo* Cargoes::add_day(int type) {
    if (count_ == cargoes_.size()) return nullptr;
    Cargo& cargo = cargoes_[count_++];
    cargo = {.type = type,
             .is_whole_day = true,
             .vehicle = {.type = type},
             .rules = &work_.rules[type],
             .capacity = work_.rules[type].capacity.data(),
             .load = cargo.load};
    std::fill_n(cargo.load, dimensions_, Amount());
    return &cargo;
}

Cargoes::Offer Cargoes::cheapest(const Cargo& cargo, int task, double own_cost) const {
    Offer best{own_cost, cargo.vehicle.rate, cargo.vehicle.type};
    const Amount* demand = task < 0 ? nullptr : work_.demand(task);
    const double per_own_price = 1 / driving_prices_[cargo.type];
    int type = -1;
    for (const kernel::VehicleRules& rules : work_.rules) {
        ++type;
        if (solution_.idle_vehicles(type) <= 0 && type != cargo.type) continue;
        const double rate = type == cargo.type ? 1 : driving_prices_[type] * per_own_price;
        const double overload = overload_of(cargo, demand, rules, rules.capacity.data());
        const double cost = cost_with(cargo, rules, rate, overload) - cargo.vehicle.cost;
        if (cost < best.cost && (task < 0 || rules.may_serve[task] != 0)) best = {cost, rate, type};
    }
    return best;
}

Cargoes::Offer Cargoes::best_fit(const Cargo& cargo) const {
    if (cargo.is_whole_day && cargo.tasks > 0) return cheapest(cargo, -1, 0);
    return {0, cargo.vehicle.rate, cargo.vehicle.type};
}

void Cargoes::hand_over(Cargo& cargo, const Offer& offer) const {
    if (offer.type == cargo.vehicle.type) return;
    cargo.vehicle = {cargo.vehicle.cost, offer.rate, offer.type};
    cargo.rules = &work_.rules[offer.type];
    cargo.capacity = cargo.rules->capacity.data();
}

}  // namespace rahyab::search
