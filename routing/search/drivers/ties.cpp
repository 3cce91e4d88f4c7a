#include "routing/search/drivers/ties.hpp"

#include <algorithm>

#include "routing/search/drivers/fleet_size.hpp"

namespace rahyab::search {
namespace {

using kernel::Draft;

/// What a dispatcher looks at, once the cost is settled.
struct TieFigures {
    int vehicles = 0;
    Seconds waiting;
    Seconds mean_day;
    double unevenness = 0;  ///< The squares of the hours by which the days differ from their mean.
};

TieFigures figures_of(const kernel::Solution& solution) {
    TieFigures figures{solution.score().vehicles};
    for (const kernel::Day& day : solution.days()) {
        figures.waiting += day.times.waiting;
        figures.mean_day += (1.0 / figures.vehicles) * day.times.duration;
    }
    for (const kernel::Day& day : solution.days()) {
        const double hours = (day.times.duration - figures.mean_day) / Seconds(3600);
        figures.unevenness += hours * hours;
    }
    return figures;
}

}  // namespace

Draft break_ties(Team& team, Draft best, double most_objective, const Budget& budget) {
    const double allowance =
        std::max(team.work().problem.preferences.tie_allowance * best.score.rank.objective, 1e-6);
    const std::int64_t steps = 3000 + 20 * std::ssize(best.tasks);
    Stage stage{
        1, 1, cost_scale_of(team.view(best)), {{.vehicle = 100 * allowance}, most_objective}};
    kernel::Steering& steering = stage.goal.steering;
    TieFigures figures = figures_of(team.view(best));

    const auto descend = [&](double from, double to) {
        Course course{best};
        team.run(course, budget.slice(from, to).capped(steps), stage);
        if (!course.best) return;
        const TieFigures now = figures_of(team.view(*course.best));
        // What is heavily priced could still be traded for a great deal of what is not.
        const bool waits_more = steering.waiting > 0 && now.waiting > figures.waiting + Seconds(1);
        if (now.vehicles > figures.vehicles || (now.vehicles == figures.vehicles && waits_more))
            return;
        best = *course.best;
        figures = now;
    };

    if (figures.vehicles > 1) {
        descend(0, 0.1);
        Course course{best, best};
        FleetShrinker(team, course, stage.goal).drop_spare_vehicles(budget.slice(0.1, 0.4), 0.9);
        best = *course.best;
        figures = figures_of(team.view(best));
    }
    // The whole allowance goes only for a gain that a crew would notice.
    constexpr Seconds much_waiting(1800);
    constexpr double much_unevenness = 1;
    steering.waiting = 2 * allowance / max(figures.waiting, much_waiting).value;
    if (figures.waiting > Seconds(1)) descend(0.4, 0.7);
    if (figures.vehicles > 1) {
        steering.waiting = 10 * allowance / much_waiting.value;
        steering.even_day = figures.mean_day;
        steering.unevenness =
            2 * allowance / std::max(figures.unevenness, much_unevenness * figures.vehicles);
        descend(0.7, 1);
    }
    return best;
}

}  // namespace rahyab::search
