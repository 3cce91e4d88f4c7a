// Tries a step on copies of the few visits that it touches, and edits the solution only if it pays.
// Most steps fail, and a copy needs neither summaries nor a log. It may misjudge a rule, since the
// kernel prices every step that is made.
#pragma once

#include <memory>
#include <span>

#include "routing/search/step/recreate.hpp"
#include "routing/search/step/ruin.hpp"
#include "routing/search/step/vehicle_choice.hpp"

namespace rahyab::search {

class Rehearsal {
public:
    enum class Outcome {
        failed,  ///< Too dear, or no change. The solution is as it was.
        made,
        unfit,  ///< This step cannot be rehearsed. The loose tasks too are as they were.
    };

    /// Null for a small problem, and for one with rules that would mislead it.
    static std::unique_ptr<Rehearsal> make(StepContext& step, Recreate& recreate,
                                           VehicleChoice& vehicles);
    virtual ~Rehearsal() = default;

    /// Takes the strings out, and inserts their tasks and the loose ones where each costs least.
    /// That is made if it adds less than `room` to the solution's value.
    virtual Outcome run(std::span<const TaskString> strings, double room, double blink_rate) = 0;
    /// What the step that was last made was expected to add.
    virtual double estimate() const = 0;
};

}  // namespace rahyab::search
