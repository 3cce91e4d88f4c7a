// What the evaluator finds in a week's routes.
#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "routing/dispatch/week/days/workload.hpp"
#include "routing/model/evaluator.hpp"

namespace rahyab::dispatch {

struct Judged {
    /// By priority, the worth of the required tasks in no route.
    using Missing = std::map<int, std::int64_t, std::greater<>>;

    WeekPlan plan;
    std::vector<model::Evaluation> evaluations;  ///< By day.
    Missing missing;
    int unserved = 0;
    int fleet = 0;
    double objective = 0;
    double cost_of_a_visit = 0;  ///< Its driving.
    double cost_of_a_route = 0;
};

Judged judge(const Week& week, WeekPlan plan, int threads);

/// The vehicles that each day's hours fill, as a fraction, with the work that is left out.
ByWeekday real_needs(const Week& week, const Judged& judged);

}  // namespace rahyab::dispatch
