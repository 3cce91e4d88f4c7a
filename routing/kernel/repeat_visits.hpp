// Keeps the least gap between repeat visits, even on different vehicles.
//
// Between two served visits lies a *cut*: the earlier one's window closes at the cut and the later
// one's opens a gap after it. Each tour then keeps the gap by keeping its own windows. The cut is
// drawn anew whenever one of the two is inserted, so the search decides it too.
#pragma once

#include <optional>

#include "routing/base/random.hpp"
#include "routing/kernel/solution.hpp"

namespace rahyab::search {

/// The nearest served visits before and after a task, or -1.
struct Siblings {
    int before = -1;
    int after = -1;
};

Siblings served_siblings(const Workspace& work, const Solution& solution, int task);

/// Opens the cuts around a task that is about to be inserted, and narrows the task's own window
/// to what its siblings still allow.
void lift_cuts(const Workspace& work, Change& change, int task, Siblings siblings);

/// The times at which a cut between two served visits can lie. Up to `without_waiting` it delays
/// nothing.
struct CutRange {
    double earliest = 0;
    double without_waiting = 0;
    double latest = 0;

    double draw(Random& random) const;
};
std::optional<CutRange> cut_range(const Workspace& work, const Change& change, int earlier,
                                  int later);

/// Sets the cut and says whether both tours are still drivable.
bool set_cut(const Workspace& work, Change& change, int earlier, int later, double cut);

/// Sets a task's window and brings its tour, if it has one, up to date.
void rewindow(const Workspace& work, Change& change, int task, model::Window window);

}  // namespace rahyab::search
