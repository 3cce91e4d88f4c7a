// Exchanges the ends of two trips, or turns a part of one round.
#pragma once

#include <vector>

#include "routing/search/step/context.hpp"

namespace rahyab::search {

class TailExchange {
public:
    explicit TailExchange(StepContext& context)
        : step_(context), work_(context.work), solution_(context.solution) {}

    /// Makes a near task the next visit after this one. False if every such change adds `most_loss`
    /// or more in the two links that it replaces, or plainly breaks a rule.
    bool exchange(kernel::Where at, double most_loss);

private:
    double link_cost(kernel::Where one, kernel::Where other, bool reverses) const;
    bool is_in_time(kernel::Where one, kernel::Where other) const;
    bool fits(kernel::Where one, kernel::Where other, bool reverses) const;
    void cross(kernel::Where one, kernel::Where other, bool reverses);
    void reverse_between(kernel::Where one, kernel::Where other);
    /// The node that serves the same task in the other direction, if there is one.
    int turned(int node) const;
    /// Appends the nodes from `first` up to `end`, or turned round from the back.
    void append(std::vector<int>& nodes, int trip, int first, int end, bool reverses) const;
    void rewrite(int trip, std::vector<int>& nodes);

    StepContext& step_;
    const kernel::Workspace& work_;
    kernel::Solution& solution_;
    std::vector<int> first_nodes_;
    std::vector<int> second_nodes_;
};

}  // namespace rahyab::search
