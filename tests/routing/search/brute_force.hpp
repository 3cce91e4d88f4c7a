// The best plan of a tiny problem, by trying every plan on the evaluator.
#pragma once

#include <vector>

#include "routing/model/evaluator.hpp"

namespace rahyab::testing {

/// Smaller is better: required tasks left out by falling priority, then the objective.
struct Merit {
    std::vector<std::int64_t> left_out;
    double objective = model::never;

    auto operator<=>(const Merit&) const = default;
};

Merit merit_of(const model::Problem& problem, const model::Evaluation& evaluation);

/// Exact under steady traffic.
Merit brute_force(const model::Problem& problem);

}  // namespace rahyab::testing
