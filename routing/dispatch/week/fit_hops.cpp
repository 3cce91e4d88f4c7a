#include "routing/dispatch/week/fit_hops.hpp"

#include <algorithm>
#include <numeric>

#include "routing/dispatch/week/days/districts.hpp"

namespace rahyab::dispatch {
namespace {

void scale_hops(Survey& survey, double factor) {
    for (ChoreFacts& chore : survey.chores) {
        chore.visit_time += (factor - 1) * chore.hop;
        chore.hop *= factor;
    }
}

double estimated_days(const Survey& survey, const std::vector<Pattern>& patterns) {
    const ByWeekday time = estimate(survey, patterns).time;
    return std::reduce(time.begin(), time.end());
}

/// Without waits and breaks, which no choice of days changes.
double real_days(const Week& week, const Judged& judged) {
    double days = 0;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        const model::Problem& problem = week.days[day].problem;
        const std::vector<model::Route>& routes = judged.plan.plans[day].routes;
        double seconds = 0;
        for (std::size_t route = 0; route < routes.size(); ++route) {
            const std::vector<model::CallResult>& calls =
                judged.evaluations[day].routes[route].calls;
            for (std::size_t at = 0; at < calls.size(); ++at) {
                seconds += calls[at].approach.seconds;
                if (routes[route].calls[at].kind != model::CallKind::driver_break)
                    seconds += calls[at].depart - calls[at].start;
            }
        }
        if (seconds > 0)
            days += seconds / working_seconds(problem.vehicle_types[usual_vehicle(problem)]);
    }
    return days;
}

}  // namespace

double fit_hops(const Week& week, const Judged& judged, Survey& survey) {
    Survey without_hops = survey;
    scale_hops(without_hops, 0);
    const double rest = estimated_days(without_hops, judged.plan.patterns);
    const double hops = estimated_days(survey, judged.plan.patterns) - rest;
    if (hops <= 0) return 1;
    // Any more is the work of windows or of a far depot.
    constexpr double most = 2.5;
    const double factor = std::clamp((real_days(week, judged) - rest) / hops, 1.0, most);
    scale_hops(survey, factor);
    return factor;
}

}  // namespace rahyab::dispatch
