// The one way out for a plan, whichever method made it: verified by the evaluator, and mended.
#pragma once

#include <functional>

#include "routing/model/evaluator.hpp"

namespace rahyab::kernel {

struct GateOptions {
    int threads = 1;
    /// Once this is true, no more time is spent on finding places for removed work.
    std::function<bool()> is_out_of_time = [] { return false; };
};

/// Lays out the cargo and returns an evaluation without a violation.
///
/// A vehicle that breaks a rule leaves earlier or, failing that, gives up tasks until it keeps them
/// all. Each such task then goes to another place in that day, or else to an idle vehicle, or else
/// between two calls of another day. Days without a fault change in no other way.
model::Evaluation pass_gate(const model::Problem& problem, model::Plan& plan,
                            const GateOptions& options);

/// Lets a vehicle that runs late leave earlier, if that mends its whole day.
void leave_earlier(const model::Problem& problem, model::Plan& plan, int threads);

}  // namespace rahyab::kernel
