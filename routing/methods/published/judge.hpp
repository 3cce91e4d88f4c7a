// How the published methods write down a plan, and what such a plan costs.
#pragma once

#include <memory>
#include <vector>

#include "routing/base/random.hpp"
#include "routing/model/plan.hpp"

namespace rahyab::methods {

/// One vehicle's tasks in order. A negative entry ends a trip, where the vehicle may make several;
/// so does a task that would not fit.
using Duty = std::vector<int>;
constexpr int trip_end = -1;

/// A duty for each vehicle.
using Roster = std::vector<Duty>;

/// Directions and disposal sites are the best for the given order. A task that would break a rule
/// is left out at a cost above any saving, so every roster stands for a legal plan.
class Judge {
public:
    Judge(const model::Problem& problem, int threads);
    ~Judge();

    /// Those that some vehicle can serve alone.
    const std::vector<int>& tasks() const;
    int vehicles() const;
    bool allows_several_trips() const;

    /// Of a roster that holds each of tasks() once.
    double cost(const Roster& roster);
    double cost(int vehicle, const Duty& duty);
    /// Whether nothing is left out.
    bool admits(int vehicle, const Duty& duty);

    /// Writes a trip's end wherever the vehicle would unload.
    void mark_trips(int vehicle, Duty& duty);

    /// Each vehicle in turn goes on to the nearest task that it can take, or now and then, as
    /// `whim` says, to one of the next nearest.
    Roster greedy_roster(Random& random, double whim);

    double best_cost() const;
    int best_unserved() const;
    /// The best of the rosters seen by cost().
    model::Plan best_plan();

private:
    class Pricer;
    std::unique_ptr<Pricer> pricer_;
};

}  // namespace rahyab::methods
