// The five studies' own heuristics. docs/methods.md describes them and their parameters.
#pragma once

#include "routing/methods/published/judge.hpp"
#include "routing/methods/published/method.hpp"
#include "routing/model/school.hpp"
#include "routing/search/drivers/limits.hpp"

namespace rahyab::methods {

/// These leave their result with the judge, which remembers the best roster that it has seen.
void run_annealing(const Method& method, Judge& judge, Limits& limits, Random& random);
void run_genetic(const Method& method, Judge& judge, Limits& limits, Random& random);
void run_hybrid_genetic(const Method& method, Judge& judge, Limits& limits, Random& random);
void run_firefly(const Method& method, Judge& judge, Limits& limits, Random& random);

model::SchoolPlan run_tabu(const Method& method, const model::SchoolProblem& problem,
                           const search::Options& options);

}  // namespace rahyab::methods
