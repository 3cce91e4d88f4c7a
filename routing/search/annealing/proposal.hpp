// Steps that one thread finds for another.
#pragma once

#include <vector>

#include "routing/search/step/recreate.hpp"
#include "routing/search/step/ruin.hpp"

namespace rahyab::search {

/// A step that one thread has taken, in a form that another can repeat on a nearly equal solution.
struct Proposal {
    struct Move {
        int task = 0;
        int node = -1;    ///< -1 if it was left out.
        int anchor = -1;  ///< The task before it, or any on a trip that it starts; -1 for none.
        bool starts_trip = false;
    };
    std::vector<Move> moves;  ///< In the order of the trips.
    double leniency = 0;
};

/// Where the present step has put its loose tasks.
Proposal proposal_of(const StepContext& step, double leniency);

/// Makes the proposal's edits. False if one of them cannot be made.
bool retrace(const Proposal& proposal, StepContext& step, Ruin& ruin, Recreate& recreate);

}  // namespace rahyab::search
