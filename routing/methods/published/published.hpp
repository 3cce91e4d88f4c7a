// The five studies' own heuristics. docs/reference/methods.md describes them and their parameters.
#pragma once

#include "routing/methods/published/decoder.hpp"
#include "routing/methods/published/method.hpp"
#include "routing/model/school.hpp"
#include "routing/search/drivers/limits.hpp"

namespace rahyab::methods {

/// These leave their result with the decoder, which remembers the best encoding that it has seen.
void run_annealing(const Method& method, Decoder& decoder, Limits& limits, Random& random);
void run_genetic(const Method& method, Decoder& decoder, Limits& limits, Random& random);
void run_hybrid_genetic(const Method& method, Decoder& decoder, Limits& limits, Random& random);
void run_firefly(const Method& method, Decoder& decoder, Limits& limits, Random& random);

model::SchoolPlan run_tabu(const Method& method, const model::SchoolProblem& problem,
                           const search::Options& options);

}  // namespace rahyab::methods
