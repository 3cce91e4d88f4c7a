// How the published methods write down a plan, and what such a plan costs.
#pragma once

#include <memory>
#include <vector>

#include "routing/base/random.hpp"
#include "routing/model/plan.hpp"
#include "routing/search/drivers/limits.hpp"

namespace rahyab::methods {

using search::Limits;

/// One vehicle's tasks in order. A negative entry ends a trip, where the vehicle may make several;
/// so does a task that would not fit.
using Sequence = std::vector<int>;
constexpr int trip_end = -1;

/// A sequence for each vehicle.
using Encoding = std::vector<Sequence>;

/// Directions and disposal sites are the best for the given order. A task that would break a rule
/// is left out at a cost above any saving, so every encoding stands for a legal plan.
class Decoder {
public:
    Decoder(const model::Problem& problem, const Limits& limits, int threads);
    ~Decoder();

    /// Those that some vehicle can serve alone.
    const std::vector<int>& tasks() const;
    int vehicles() const;
    bool allows_several_trips() const;

    /// Of an encoding that holds each of tasks() once.
    double cost(const Encoding& encoding);
    double cost(int vehicle, const Sequence& sequence);
    /// Whether nothing is left out.
    bool admits(int vehicle, const Sequence& sequence);

    /// Writes a trip's end wherever the vehicle would unload.
    void mark_trips(int vehicle, Sequence& sequence);

    /// Each vehicle in turn goes on to the nearest task that it can take, or now and then, as
    /// `noise` says, to one of the next nearest.
    Encoding greedy_encoding(Random& random, double noise);

    double best_cost() const;
    int best_unserved() const;
    /// The best of the encodings seen by cost(). Traffic is only estimated, so it needs the gate.
    model::Plan best_plan();

private:
    class Pricer;
    std::unique_ptr<Pricer> pricer_;
};

}  // namespace rahyab::methods
