#include "plugin/app/run/replanner.hpp"

#include <algorithm>
#include <chrono>

#include "geodata/base/language.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/results/layers/change_layers.hpp"
#include "plugin/app/results/styles.hpp"
#include "plugin/app/run/planner.hpp"
#include "plugin/app/week/earlier_week.hpp"
#include "plugin/app/week/week_planner.hpp"
#include "routing/base/error.hpp"
#include "routing/base/parallel.hpp"
#include "routing/dispatch/replan/replan.hpp"
#include "routing/dispatch/replan/shared_tables.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::run {
namespace {

using build::Job;
using dispatch::Keep;
using solve::Measured;
using solve::SearchSettings;

void refuse_unsuited_replan(const scenario::Scenario& scenario, const SearchSettings& settings) {
    if (scenario.students) {
        throw InputError(tr("{}: a plan with [students] cannot be replanned; use 'solve --start'",
                            scenario.students->place));
    }
    if (!settings.uses_default_method()) {
        throw InputError(tr("replan works only with the default --method"));
    }
}

void warn_of_skipped_studies(const scenario::Scenario& scenario, Warnings& warnings) {
    Names skipped;
    if (scenario.transfer_candidates) skipped.emplace_back("[transfer_candidates]");
    if (scenario.objective.compare_least_time) skipped.emplace_back("compare_least_time");
    if (skipped.empty()) return;
    warnings.add(
        tr("replan leaves out these studies, which 'solve' makes: {}", list_words(skipped)));
}

/// What `solve` chooses by searching again, the earlier plan settles here.
std::vector<dispatch::RedrivenDay> redrive_on_own_terms(const build::EarlierPlan& earlier, Job& job,
                                                        int threads) {
    std::vector<dispatch::RedrivenDay> days = redrive(job.problem, earlier.days, threads);
    const bool has_preferences = job.scenario.objective.has_preferences();
    if (job.scenario.uncertainty.credibility && !has_preferences) return days;
    const Measured measured =
        job.scenario.uncertainty.credibility
            ? solve::measure(job.problem, plan_of(days), threads)
            : studies::measure_at_own_credibility(job, plan_of(days), threads);
    if (has_preferences && std::isfinite(measured.evaluation.totals.seconds))
        job.problem.preferences = studies::scaled_preferences(job, measured);
    return redrive(job.problem, earlier.days, threads);
}

search::Options replan_limits(const SearchSettings& settings, double time_share,
                              const std::string& what, double progress_from) {
    search::Options options = settings.options;
    if (options.seconds) {
        constexpr double least_share = 0.2;
        options.seconds = time_share * std::max(*options.seconds - settings.elapsed_seconds(),
                                                least_share * *options.seconds);
    }
    options.on_progress = [what, progress_from](const search::Progress& progress) {
        show_progress(progress_from + progress.share / 2, what);
    };
    show_progress(progress_from, what);
    return options;
}

/// A small problem gets near its best plan in this many steps. A large one only gets a refinement.
std::int64_t usual_free_steps(std::size_t tasks) {
    constexpr double steps_a_task = 300;
    constexpr double steps_times_tasks = 1.2e7;
    const auto size = static_cast<double>(tasks);
    return std::llround(std::max(std::min(steps_a_task * size, steps_times_tasks / size), size));
}

/// The best plan that is found when nothing is kept.
Measured plan_freely(const model::Problem& problem, const model::Plan& kept,
                     const SearchSettings& settings) {
    search::Options options = replan_limits(settings, 1, tr("comparing with a free plan"), 0.5);
    // By steps, so that an edit always has the same answer.
    if (!options.seconds && !options.iterations)
        options.iterations = usual_free_steps(problem.tasks.size());
    options.start = &kept;
    constexpr std::int64_t steps_to_melt = 50;
    options.is_warm =
        options.iterations && *options.iterations < steps_to_melt * std::ssize(problem.tasks);
    return solve::measure(problem, search::solve(problem, options), options.threads);
}

void warn_of_losses(const std::vector<dispatch::Change>& changes, const build::EarlierPlan& earlier,
                    Keep keep, Warnings& warnings) {
    std::map<int, std::size_t> lost;
    for (const dispatch::Change& change : changes) {
        if (change.from_day < 0 || change.cause == dispatch::Cause::vehicle_missing) continue;
        const dispatch::EarlierDay& day = earlier.days[change.from_day];
        if (keep != Keep::most || day.is_locked ||
            std::ranges::count(day.unplaced, change.task) > 0)
            ++lost[change.from_day];
    }
    for (const auto& [day, count] : lost) {
        warnings.add(tr("'{}' could not keep {} as asked; the 'changes' layer gives the reasons",
                        earlier.vehicle_names[day], counted(count, "{} visit", "{} visits")));
    }
}

struct Replanned {
    results::Results results;
    std::vector<studies::NamedChange> changes;
    std::optional<solve::PlanFigures> free;
};

Replanned replan_job(Job job, const build::EarlierPlan& earlier, const Keeping& keeping,
                     const SearchSettings& settings, Warnings& warnings) {
    const int threads = settings.options.threads;
    const Keep keep = keeping.keep == "order"     ? Keep::order
                      : keeping.keep == "vehicle" ? Keep::vehicle
                                                  : Keep::most;
    job.problem.roads = dispatch::roads_sharing_tables(job.problem, threads);
    const std::vector<dispatch::RedrivenDay> redriven = redrive_on_own_terms(earlier, job, threads);
    if (settings.stopped()) throw Stopped();

    const model::Problem& problem = job.problem;
    const search::Options options = replan_limits(settings, 0.5, tr("replanning"), 0);
    Measured kept =
        solve::measure(problem, replan(problem, earlier.days, redriven, keep, options), threads);
    const std::vector<dispatch::Change> changes =
        list_changes(problem, earlier.days, redriven, keep, kept.plan);
    warn_of_losses(changes, earlier, keep, warnings);

    std::optional<solve::PlanFigures> free_figures;
    if (!settings.stopped()) {
        const Measured free = plan_freely(problem, kept.plan, settings);
        free_figures = solve::figures_of(job, free);
        if (rank_of(problem, free.evaluation).left_out <
            rank_of(problem, kept.evaluation).left_out) {
            warnings.add(
                tr("a free plan serves more of the work; keep less, lock fewer vehicles, "
                   "or give a longer --time-limit"));
        }
    }
    job.problem.roads = job.roads;
    results::Findings findings;
    if (build::has_uncertain_amounts(job))
        findings.uncertainty = studies::replay_plan(job, kept, {}, settings);
    results::Results results{solve::make_outcome(std::move(job), std::move(kept)),
                             std::move(findings)};
    results.outcome.colours = results::kept_colours(results.outcome.vehicle_names, earlier.colours);
    std::vector<studies::NamedChange> named =
        studies::name_changes(changes, earlier, results.outcome);
    results::add_changes(named, free_figures, results);
    return {std::move(results), std::move(named), free_figures};
}

/// The time that is left is shared among the days that are.
SearchSettings settings_of_day(const SearchSettings& settings, std::size_t days_left) {
    SearchSettings own = settings;
    if (!settings.options.seconds) return own;
    constexpr double least_seconds = 0.01;
    own.options.seconds =
        std::max(*settings.options.seconds - settings.elapsed_seconds(), least_seconds) /
        static_cast<double>(days_left);
    own.started = std::chrono::steady_clock::now();
    return own;
}

}  // namespace

results::Results replan_scenario(const scenario::Scenario& scenario,
                                 const importer::SharedNetwork& network,
                                 const scenario::Source& plan, const Keeping& keeping,
                                 const SearchSettings& settings) {
    refuse_unsuited_replan(scenario, settings);
    Warnings warnings;
    Job job = ready_job(scenario, network, settings, warnings);
    warn_of_skipped_studies(scenario, warnings);
    const build::EarlierPlan earlier =
        build::read_earlier_plan(plan, keeping.locked, job, warnings);
    results::Results results =
        replan_job(std::move(job), earlier, keeping, settings, warnings).results;
    results.outcome.run = settings.facts();
    conclude(results.outcome, warnings);
    return results;
}

week::WeekResults replan_days(const scenario::Scenario& scenario,
                              const importer::SharedNetwork& network, const scenario::Source& plan,
                              const Keeping& keeping, const SearchSettings& settings) {
    refuse_unsuited_replan(scenario, settings);
    Warnings warnings;
    const week::WeekJob job = week::build_week(scenario, network, settings.options.stop, warnings);
    const week::EarlierWeek earlier =
        week::read_earlier_week(plan, keeping.locked, job, thread_count(settings.options.threads));
    const Names of_reading = warnings.texts();
    std::vector<results::Results> days;
    std::vector<studies::NamedChange> changes;
    std::optional<solve::PlanFigures> free = solve::PlanFigures{};
    int free_fleet = 0;
    for (std::size_t day = 0; day < job.days.size(); ++day) {
        week::EarlierWeekday own =
            week::read_earlier_weekday(plan, keeping.locked, job, earlier, day, warnings);
        Replanned replanned =
            replan_job(std::move(own.job), own.plan, keeping,
                       settings_of_day(settings, job.days.size() - day), warnings);
        replanned.results.findings.comparisons.clear();  // The week has one for all days.
        days.push_back(std::move(replanned.results));
        changes.insert(changes.end(), replanned.changes.begin(), replanned.changes.end());
        if (!replanned.free || !free) {
            free.reset();
            continue;
        }
        week::add_day(*replanned.free, *free);
        free->vehicles = free_fleet = std::max(free_fleet, replanned.free->vehicles);
    }
    week::WeekResults week = week::conclude_week(scenario, std::move(days), settings.facts(),
                                                 of_reading, warnings, earlier.colours);
    // Each vehicle has kept its name, and has a type of its own.
    week.whole.outcome.figures.vehicles = static_cast<int>(week.colours.size());
    results::add_changes(changes, free, week.whole);
    return week;
}

}  // namespace rahyab::run
