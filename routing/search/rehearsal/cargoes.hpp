// What the tasks of a rehearsal's trips cost wherever they stand: overload, affinities, and the
// vehicle that each trip needs.
#pragma once

#include <utility>
#include <vector>

#include "routing/search/step/context.hpp"

namespace rahyab::search {

class Cargoes {
public:
    /// A vehicle for a trip.
    struct Offer {
        double cost = 0;
        double rate = 1;  ///< What its driving costs, against the trip's own type.
        int type = 0;
    };

    struct Cargo {
        int type = 0;  ///< As in the solution.
        int tasks = 0;
        bool is_whole_day = false;  ///< Without tasks it then needs no vehicle.
        /// Whether it is within its capacity with a vehicle that is paid for, so that a task for
        /// which it has room adds nothing.
        bool is_settled = false;
        Amount room;           ///< In the first dimension.
        double driving = 0;    ///< At its own type's prices.
        double penalties = 0;  ///< Added since settle().
        Offer vehicle;         ///< Its cost is all that comes on top of the driving.
        const kernel::VehicleRules* rules = nullptr;  ///< Of that vehicle.
        const Amount* capacity = nullptr;
        Amount* load = nullptr;  ///< By dimension.
    };

    explicit Cargoes(const StepContext& step);

    void clear() { count_ = 0; }
    /// Whether the types differ in size, and any may take over another's day.
    bool has_sizes() const { return has_sizes_; }

    /// Both are null if there are too many.
    Cargo* add(const kernel::Trip& trip);
    Cargo* add_day(int type);

    /// With a `sign` of -1 the task goes. Call settle() after the last such edit.
    [[gnu::always_inline]] void load(Cargo& cargo, int task, int sign) const {
        cargo.tasks += sign;
        const Amount* demand = work_.demand(task);
        for (int d = 0; d < dimensions_; ++d) cargo.load[d] += sign * demand[d];
        if (work_.uses.affinities) cargo.penalties += sign * cargo.rules->penalties[task];
    }

    /// Returns by how much the cost has risen, with the driving.
    [[gnu::always_inline]] double settle(Cargo& cargo, double added_driving) const {
        cargo.driving += added_driving;
        const double overload = overload_of(cargo, nullptr, *cargo.rules, cargo.capacity);
        const bool is_idle = cargo.tasks == 0 && cargo.is_whole_day;
        const double cost =
            is_idle ? 0 : cost_with(cargo, *cargo.rules, cargo.vehicle.rate, overload);
        if (dimensions_ > 0) cargo.room = cargo.capacity[0] - cargo.load[0];
        cargo.is_settled = !is_idle && overload == 0;
        return added_driving + std::exchange(cargo.penalties, 0) + cost -
               std::exchange(cargo.vehicle.cost, cost);
    }

    /// The vehicle for one more task. Its cost is what that task adds without any detour.
    [[gnu::always_inline]] Offer offer(const Cargo& cargo, int task) const {
        double cost = offer_with_room(cargo, task).cost;
        const Amount* demand = work_.demand(task);
        if (dimensions_ == 1 && cargo.is_settled) {
            const double overload = excess(demand[0], cargo.room).value * cargo.rules->shares[0];
            cost += solution_.prices.overload * overload;
        } else {
            const double overload = overload_of(cargo, demand, *cargo.rules, cargo.capacity);
            cost +=
                cost_with(cargo, *cargo.rules, cargo.vehicle.rate, overload) - cargo.vehicle.cost;
        }
        if (has_sizes_ && cost > 0 && cargo.is_whole_day) {
            const Offer other = cheapest(cargo, task, cost);
            return {other.cost, other.rate, other.type};
        }
        return {cost, cargo.vehicle.rate, cargo.vehicle.type};
    }

    /// The same if another task makes room for it.
    [[gnu::always_inline]] Offer offer_with_room(const Cargo& cargo, int task) const {
        const double penalty = work_.uses.affinities ? cargo.rules->penalties[task] : 0;
        return {cargo.rules->may_serve[task] != 0 ? penalty : model::never, cargo.vehicle.rate,
                cargo.vehicle.type};
    }

    /// The vehicle that does the trip cheapest as it is. Its cost is what that adds.
    Offer best_fit(const Cargo& cargo) const;

    /// Call settle() afterwards.
    void hand_over(Cargo& cargo, const Offer& offer) const;

private:
    /// With this demand added, unless it is null.
    [[gnu::always_inline]] double overload_of(const Cargo& cargo, const Amount* demand,
                                              const kernel::VehicleRules& rules,
                                              const Amount* capacity) const {
        double overload = 0;
        for (int d = 0; d < dimensions_; ++d) {
            const Amount load = demand != nullptr ? cargo.load[d] + demand[d] : cargo.load[d];
            overload += excess(load, capacity[d]).value * rules.shares[d];
        }
        return overload;
    }
    double cost_with(const Cargo& cargo, const kernel::VehicleRules& rules, double rate,
                     double overload) const {
        return rules.fixed_cost + solution_.prices.overload * overload + (rate - 1) * cargo.driving;
    }
    /// With one more task, unless that is -1. The present vehicle's offer is `own_cost`.
    Offer cheapest(const Cargo& cargo, int task, double own_cost) const;

    const kernel::Workspace& work_;
    const kernel::Solution& solution_;
    const std::vector<double>& driving_prices_;
    int dimensions_;
    bool has_sizes_;
    std::vector<Cargo> cargoes_;
    std::vector<Amount> loads_;
    std::size_t count_ = 0;
};

}  // namespace rahyab::search
