// Picks the best direction and window for each visit, and the best site for each transfer, for a
// given order.
#pragma once

#include <vector>

#include "routing/base/random.hpp"
#include "routing/kernel/days/solution.hpp"

namespace rahyab::kernel {

/// A choice is taken only if it lowers the solution's value.
class ModeChooser {
public:
    /// With `keeps_sites`, a transfer stays at its site and only its directions are chosen.
    explicit ModeChooser(Solution& solution, bool keeps_sites = false)
        : solution_(solution), work_(solution.work()), keeps_sites_(keeps_sites) {}

    /// Chooses for what has been edited, and for `reach` visits on either side of it.
    void improve_edits(int reach);
    /// Chooses for a whole day, and settles it.
    void improve_day(int day);
    /// Keeps modes drawn at random for a settled day if they are better.
    void try_at_random(int day, Random& random);
    /// Gives a day the first windows that it reaches when it leaves then, whatever that costs.
    void set_windows(int day, Seconds leave);

private:
    /// The cheapest way to reach and serve `node`, by way of an earlier label.
    struct Label {
        int node;
        int previous;
        double cost;
    };

    /// A visit whose node is being chosen. A transfer is named by the trip that it closes.
    struct Slot {
        int turn;
        int position;
        int node;
    };

    /// How a choice is made.
    struct Rule {
        bool keeps_sites = false;
        double second_price = 0;         ///< For a day that has to hurry.
        bool keeps_way_to_work = false;  ///< Leaves the start and the tasks as they are.
    };

    void improve(int day, int first, int last);
    void list_slots(int first, int last);
    /// False if the choice was tried and did harm.
    bool try_rule(Rule rule);
    /// Takes the nodes in `chosen_`; false if that did harm and was undone.
    bool try_chosen();
    void choose_windows();
    /// Leaves the nodes in `chosen_`; false if they are no cheaper than the present ones.
    bool choose(Rule rule);
    void add_labels(const Slot& slot, Rule rule);
    double site_cost(const Slot& slot, int node) const;
    /// Exchanges the day's nodes with `chosen_`.
    void exchange();

    const Trip& trip_of(const Slot& slot) const {
        return solution_.trip(solution_.day(day_).trips[slot.turn]);
    }

    Solution& solution_;
    const Workspace& work_;
    bool keeps_sites_;
    bool settles_ = false;
    int day_ = 0;
    int anchor_ = -1;              ///< The node before the slots, unless they begin the day.
    bool has_end_anchor_ = false;  ///< Whether the last slot keeps its node.
    std::vector<Slot> slots_;
    std::vector<Label> labels_;
    std::vector<int> chosen_;
};

}  // namespace rahyab::kernel
