#include "plugin/app/run/planner.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/build/given/given_plan.hpp"
#include "plugin/app/results/styles.hpp"
#include "plugin/app/run/school_run.hpp"
#include "plugin/app/studies/shortfall.hpp"
#include "routing/base/error.hpp"

namespace rahyab::run {
namespace {

using build::Job;
using importer::SharedNetwork;
using results::Results;
using scenario::Scenario;
using solve::Measured;
using solve::SearchSettings;

double total_weight(const Scenario& scenario,
                    const std::vector<studies::CandidateSite>& candidates) {
    double weight = 1;
    if (!scenario.uncertainty.credibility)
        weight += studies::credibility_steps * solve::follow_up_weight;
    if (scenario.objective.has_preferences()) weight += 1;
    if (scenario.objective.compare_least_time) weight += 1;
    for (const studies::CandidateSite& candidate : candidates)
        weight += candidate.site ? solve::follow_up_weight : 0;
    return weight;
}

std::string without_preferences_title(const scenario::Objective& objective) {
    if (objective.compactness == 0) return tr("Without balance");
    return objective.balance == 0 ? tr("Without compactness")
                                  : tr("Without balance and compactness");
}

Results search_job(Job& job, const SharedNetwork& network, const SearchSettings& settings,
                   const model::Plan* start, Warnings& warnings) {
    const scenario::Objective& objective = job.scenario.objective;
    const std::vector<studies::CandidateSite> candidates =
        studies::read_candidate_sites(job, warnings);
    solve::Searcher searcher(settings, job.problem.tasks.size(),
                             total_weight(job.scenario, candidates));

    studies::Sweep sweep;
    Measured& best = sweep.chosen;
    if (job.scenario.uncertainty.credibility) {
        best = solve::measure(job.problem, searcher.solve(job.problem, 1, start, tr("planning")),
                              searcher.threads());
    } else {
        sweep = studies::sweep_credibility(job, searcher, start);
    }
    results::Findings findings;
    findings.transfer_candidates = studies::rank_transfer_points(job, candidates, best, searcher);
    if (objective.has_preferences() && !searcher.stopped()) {
        findings.comparisons.push_back(
            {"no_preferences", without_preferences_title(objective), solve::figures_of(job, best)});
        best = studies::apply_preferences(job, best, searcher);
    }
    if (objective.compare_least_time && !searcher.stopped()) {
        findings.comparisons.push_back(
            {"least_time", tr("Least time"),
             studies::plan_least_time(job, best.plan, network, searcher, warnings)});
    }

    if (searcher.was_cut_short()) warnings.add(solve::cut_short_text());
    if (build::has_uncertain_amounts(job))
        findings.uncertainty = studies::replay_plan(job, best, sweep.levels, settings);
    Results results{solve::make_outcome(job, std::move(best)), std::move(findings)};
    if (const auto shortfall =
            studies::study_shortfall(results.outcome, searcher.settings(), warnings))
        results.groups.push_back(*shortfall);
    results.outcome.run = settings.facts();
    return results;
}

Measured measure_given(Job& job, const build::GivenPlan& given, const SearchSettings& settings) {
    const int threads = settings.options.threads;
    const model::Plan plan =
        plan_of(redrive(job.problem, given.days, threads, dispatch::Departures::fixed));
    return job.scenario.uncertainty.credibility
               ? solve::measure(job.problem, plan, threads)
               : studies::measure_at_own_credibility(job, plan, threads);
}

}  // namespace

Job ready_job(const Scenario& scenario, const SharedNetwork& network,
              const SearchSettings& settings, Warnings& warnings) {
    Job job = build::build_job(scenario, network, warnings);
    if (settings.stopped()) throw Stopped();
    if (!job.not_due.empty()) {
        show_note(
            tr("{} to serve today; {} due on other days", job.work.size(), job.not_due.size()));
    }
    return job;
}

void conclude(solve::Outcome& outcome, Warnings& warnings) {
    if (outcome.run.interrupted)
        warnings.add(tr("stopped on request; this is the best plan so far"));
    const model::Problem& problem = outcome.job.problem;
    int idle = -outcome.figures.vehicles;
    for (const model::VehicleType& type : problem.vehicle_types) idle += type.count;
    if (problem.preferences.use_every_vehicle && idle > 0) {
        warnings.add(tr("no work was found for {}", counted(idle, "{} vehicle", "{} vehicles")));
    }
    solve::warn_of_links({&outcome}, warnings);
    outcome.close_warnings(warnings);
}

Results plan_scenario(const Scenario& scenario, const SharedNetwork& network,
                      const SearchSettings& settings,
                      const std::optional<scenario::Source>& start) {
    if (start && !settings.uses_default_method()) {
        throw InputError(tr("--start works only with the default --method"));
    }
    Warnings warnings;
    if (scenario.students) {
        Results results = plan_school(scenario, network, settings, start, warnings);
        conclude(results.outcome, warnings);
        return results;
    }
    Job job = ready_job(start ? build::scenario_for(*start, scenario) : scenario, network, settings,
                        warnings);
    std::optional<Measured> given;
    if (start) given = measure_given(job, build::read_given_plan(*start, job, warnings), settings);

    Results results = search_job(job, network, settings, given ? &given->plan : nullptr, warnings);
    if (given) {
        results.findings.comparisons.push_back(
            {"given", tr("Your plan"), solve::figures_of(job, *given)});
    }
    conclude(results.outcome, warnings);
    return results;
}

Evaluated evaluate_plan(const Scenario& scenario, const SharedNetwork& network,
                        const scenario::Source& plan, const SearchSettings& settings,
                        bool compare) {
    Warnings warnings;
    if (scenario.students) {
        Evaluated result =
            evaluate_school_plan(scenario, network, plan, settings, compare, warnings);
        conclude(result.given.outcome, warnings);
        return result;
    }
    Job job = ready_job(build::scenario_for(plan, scenario), network, settings, warnings);
    const build::GivenPlan given = build::read_given_plan(plan, job, warnings);
    const Measured measured = measure_given(job, given, settings);

    Evaluated result{{solve::make_outcome(job, measured, given.vehicle_names)}};
    solve::Outcome& outcome = result.given.outcome;
    outcome.colours = results::kept_colours(given.vehicle_names, given.colours);
    results::Findings& findings = result.given.findings;
    if (build::has_uncertain_amounts(job)) {
        findings.uncertainty = studies::replay_plan(job, measured, {}, settings);
    }
    if (compare) {
        result.optimised = search_job(job, network, settings, &measured.plan, warnings);
        result.optimised->outcome.warnings = warnings.texts();
        result.optimised->findings.comparisons.push_back(
            {"given", tr("Your plan"), outcome.figures});
        findings.comparisons.push_back(
            {"optimised", tr("Rahyab's plan"), result.optimised->outcome.figures});
    }
    outcome.run = settings.facts();
    outcome.run.method = "given";
    conclude(outcome, warnings);
    return result;
}

}  // namespace rahyab::run
