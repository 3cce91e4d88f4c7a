// The optimisers by name: the default search, the published methods and the exact one.
#pragma once

#include <string>
#include <vector>

#include "routing/methods/published/method.hpp"
#include "routing/model/school.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::methods {

std::vector<std::string> method_names();

/// `settings` have the form "cooling=0.95". Throws InputError for an unknown name or a bad value.
Method choose_method(const std::string& name, const std::vector<std::string>& settings = {});

/// A plan in which the evaluator finds no violation. A published method ends by its own rule or at
/// the limits in `options`. `exact` returns only a proved optimum. Throws InputError where the
/// method cannot handle the problem, or `exact` cannot finish.
model::Plan solve(const Method& method, const model::Problem& problem,
                  const search::Options& options);
model::SchoolPlan solve(const Method& method, const model::SchoolProblem& problem,
                        const search::Options& options);

}  // namespace rahyab::methods
