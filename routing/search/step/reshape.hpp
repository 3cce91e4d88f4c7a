// Changes that are too large for removing and reinserting a few tasks to find: tails exchanged,
// whole trips moved, another vehicle, another hour.
#pragma once

#include <vector>

#include "routing/kernel/mode_choice.hpp"
#include "routing/search/step/ruin.hpp"

namespace rahyab::search {

class Reshape {
public:
    Reshape(const Workspace& work, Change& change, Ruin& ruin, ModeChooser& modes, Random& random);

    /// Tries one change, drawn at random, around a served task. Tasks that no longer fit go to
    /// `loose`. False if nothing was changed. Tails are exchanged only if the new links cost less
    /// than `most_loss` more than the old ones.
    bool apply(int task, double most_loss, std::vector<int>& loose);

private:
    /// A task's place in the solution.
    struct Spot {
        int tour;
        int trip;
        int position;
    };
    using Move = bool (Reshape::*)(Spot, std::vector<int>&);

    bool exchange_tails(Spot spot, std::vector<int>& loose);
    bool split_tour(Spot spot, std::vector<int>& loose);
    bool dissolve_trip(Spot spot, std::vector<int>& loose);
    bool move_trip(Spot spot, std::vector<int>& loose);
    bool change_type(Spot spot, std::vector<int>& loose);
    bool change_departure(Spot spot, std::vector<int>& loose);

    Spot spot_of(int task) const;
    double exchange_cost(Spot one, Spot other, bool reverses) const;
    bool may_exchange(Spot one, Spot other, bool reverses) const;
    void cross(Spot one, Spot other, bool reverses, std::vector<int>& loose);
    void reverse_between(Spot one, Spot other, std::vector<int>& loose);
    /// Gives a tour these nodes, less the tasks that its type may not serve.
    void rewrite(int tour, std::vector<int> nodes, std::vector<int>& loose);

    const Workspace& work_;
    Change& change_;
    Ruin& ruin_;
    ModeChooser& modes_;
    Random& random_;
    double most_loss_ = 0;
    std::vector<Move> moves_;  ///< Those that apply to the problem, the likelier ones repeated.
};

}  // namespace rahyab::search
