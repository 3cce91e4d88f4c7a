// Changes that are too large for removing and reinserting a few tasks to find: tails exchanged,
// whole trips moved, another vehicle, another hour.
#pragma once

#include <vector>

#include "routing/search/step/ruin.hpp"
#include "routing/search/step/tails.hpp"
#include "routing/search/step/vehicle_choice.hpp"

namespace rahyab::search {

class Reshape {
public:
    Reshape(StepContext& context, Ruin& ruin, VehicleChoice& vehicles);

    /// Tries one change, drawn at random, around a served task. Tasks that no longer fit become
    /// loose. False if nothing was changed. Tails are exchanged only if the new links cost less
    /// than `most_loss` more than the old ones.
    bool apply(int task, double most_loss);

    /// The same, but only with an exchange of tails.
    bool cross(int task, double most_loss) {
        return !work_.uses.turns && tails_.exchange(solution_.where(task), most_loss);
    }

    /// The same, but only with the changes that move whole trips or parts of days.
    bool move_work(int task);

private:
    using Where = kernel::Where;
    using Move = bool (Reshape::*)(Where);

    bool exchange_tails(Where at) { return tails_.exchange(at, most_loss_); }
    bool change_vehicle(Where at) { return vehicles_.change(solution_.trip(at.trip).day); }
    bool send_preferred(Where at) {
        return vehicles_.send_preferred(solution_.trip(at.trip).visits[at.position].task);
    }
    bool split(Where at);
    bool dissolve(Where at);
    bool move_trip(Where at);
    bool exchange_afternoons(Where at);
    bool change_site(Where at);
    bool change_departure(Where at);
    bool change_windows(Where at);
    bool move_cut(Where at);

    /// Of a task drawn at random; its trip is negative if it is not served.
    Where any_place();
    bool may_take(int day, const kernel::TripList& trips) const;
    /// Gives two days, or one, these trips. The drive home is added.
    bool rearrange(int one, kernel::TripList trips, int other, kernel::TripList other_trips);
    kernel::TripList trips_of(int day) const;

    StepContext& step_;
    const kernel::Workspace& work_;
    kernel::Solution& solution_;
    Ruin& ruin_;
    VehicleChoice& vehicles_;
    TailExchange tails_;
    double most_loss_ = 0;
    std::vector<Move> moves_;  ///< Those that apply to the problem, the likelier ones repeated.
    std::vector<int> repeated_tasks_;
};

}  // namespace rahyab::search
