// Plans under other objectives: with balance and compactness, and for least time.
#pragma once

#include "plugin/app/solve/measure.hpp"
#include "plugin/app/solve/searcher.hpp"

namespace rahyab::studies {

/// Another plan for the same work, measured by the same evaluator under the same scenario.
struct Comparison {
    /// "given" (the user's plan), "optimised" (ours, beside an evaluated plan), "least_time",
    /// "free" (beside a replanned one), or "no_preferences" (without balance and compactness, which
    /// shows their price).
    std::string key;
    std::string title;  ///< A column heading, such as "Least time".
    solve::PlanFigures figures;
};

/// The job's preferences with balance and compactness, scaled to a plan.
model::Preferences scaled_preferences(const build::Job& job, const solve::Measured& plain);

/// Plans again with balance and compactness, scaled to the plan that was made without them.
solve::Measured apply_preferences(build::Job& job, const solve::Measured& plain,
                                  solve::Searcher& searcher, double weight = 1);

/// The figures of a plan for least time, costed under the job's own objective.
solve::PlanFigures plan_least_time(const build::Job& job, const model::Plan& start,
                                   const importer::SharedNetwork& network,
                                   solve::Searcher& searcher, Warnings& warnings);

}  // namespace rahyab::studies
