// Keeps the least gap between repeat visits, even on different vehicles.
//
// Between two served visits lies a *cut*: the earlier one's window closes at the cut and the later
// one's opens a gap after it. Each day then keeps the gap by keeping its own windows. The cut is
// drawn anew whenever one of the two is inserted, so the search decides it too.
#pragma once

#include "routing/base/random.hpp"
#include "routing/kernel/days/solution.hpp"

namespace rahyab::kernel {

/// The nearest served visits before and after a task, or -1.
struct Siblings {
    int before = -1;
    int after = -1;
};

Siblings served_siblings(const Solution& solution, int task);

/// Whether one of the task's visits is planned elsewhere, so that its cuts must stay. An absent
/// task has none, and cannot be inserted then.
bool has_fixed_cuts(const Solution& solution, int task);

/// Opens the cuts around a task that is about to be inserted, and narrows the task's own window
/// to what its siblings still allow. False if that leaves no time.
bool lift_cuts(Solution& solution, int task, Siblings siblings);

/// The cut between two served visits. It is lifted when this is made, and must be set again.
class Cut {
public:
    Cut(Solution& solution, int earlier, int later);

    /// Whether the windows of the two leave any time for it.
    bool is_possible() const { return least_ <= most_; }

    void set(Seconds time);
    /// As late as delays nothing.
    void set_without_waiting() { set(without_waiting_); }
    void set_at_random(Random& random);
    /// Where the two days cost least.
    void set_best();

private:
    Solution& solution_;
    int earlier_;
    int later_;
    Seconds gap_;
    Seconds least_;  ///< These two follow from the windows alone.
    Seconds most_;
    Seconds earliest_;
    Seconds without_waiting_;
    Seconds latest_;
};

}  // namespace rahyab::kernel
