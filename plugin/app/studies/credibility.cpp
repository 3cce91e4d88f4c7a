#include "plugin/app/studies/credibility.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::studies {
namespace {

using build::Job;
using solve::Measured;

model::Replay replay_days(const Job& job, const Measured& measured,
                          const solve::SearchSettings& settings) {
    std::vector<model::FuzzyLoad> demands;
    demands.reserve(job.work.size());
    for (const scenario::Work& work : job.work) demands.push_back(work.demand);
    return model::replay(
        job.problem, measured.plan, measured.evaluation, demands,
        {job.scenario.uncertainty.replays, settings.options.seed, settings.options.threads});
}

CredibilityLevel level_of(const Job& job, const Measured& measured, const model::Replay& replay) {
    const solve::PlanFigures figures = solve::figures_of(job, measured);
    const double planned = figures.totals.cost + measured.evaluation.skip_cost;
    return {.credibility = job.credibility,
            .planned_cost = planned,
            .added_cost = replay.added_cost,
            .total_cost = planned + replay.added_cost,
            .overflow_chance = replay.overflow_chance,
            .overtime_chance = replay.overtime_chance,
            .vehicles = figures.vehicles,
            .trips = figures.trips,
            .unserved = figures.unserved};
}

}  // namespace

Sweep sweep_credibility(Job& job, solve::Searcher& searcher, const model::Plan* start) {
    Sweep sweep;
    Measured latest;
    model::Rank best_rank;
    double best_level = 1;
    // Downwards, because a plan that fits at one level is a valid start for every lower one.
    for (int step = credibility_steps; step >= 0; --step) {
        const bool is_first = step == credibility_steps;
        if (!is_first && searcher.stopped()) break;
        const double level = static_cast<double>(step) / credibility_steps;
        build::set_credibility(job, level);
        latest = solve::measure(job.problem,
                                searcher.solve(job.problem, is_first ? 1 : solve::follow_up_weight,
                                               is_first ? start : &latest.plan,
                                               tr("planning at credibility {}", level)),
                                searcher.threads());
        sweep.levels.push_back(
            level_of(job, latest, replay_days(job, latest, searcher.settings())));

        model::Rank rank = rank_of(job.problem, latest.evaluation);
        rank.objective = sweep.levels.back().total_cost;
        if (is_first || rank.beats(best_rank)) {
            best_rank = std::move(rank);
            best_level = level;
            sweep.chosen = latest;
        }
    }
    std::ranges::reverse(sweep.levels);
    std::ranges::find(sweep.levels, best_level, &CredibilityLevel::credibility)->chosen = true;
    build::set_credibility(job, best_level);
    return sweep;
}

Measured measure_at_own_credibility(Job& job, const model::Plan& plan, int threads) {
    for (int step = credibility_steps;; --step) {
        build::set_credibility(job, static_cast<double>(step) / credibility_steps);
        Measured measured = solve::measure(job.problem, plan, threads);
        const bool fits =
            std::ranges::count(measured.evaluation.violations, model::ViolationKind::over_capacity,
                               &model::Violation::kind) == 0;
        if (fits || step == 0) return measured;
    }
}

Uncertainty replay_plan(const Job& job, const Measured& measured,
                        std::vector<CredibilityLevel> levels,
                        const solve::SearchSettings& settings) {
    const model::Replay replay = replay_days(job, measured, settings);
    // The plan may have been improved since its level was chosen.
    const auto found = std::ranges::find(levels, true, &CredibilityLevel::chosen);
    CredibilityLevel& chosen = found != levels.end() ? *found : levels.emplace_back();
    chosen = level_of(job, measured, replay);
    chosen.chosen = true;
    return {job.scenario.uncertainty.replays, std::move(levels), replay.trip_overflow_chance,
            replay.route_overtime_chance};
}

}  // namespace rahyab::studies
