#include "plugin/app/run/planner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "plugin/app/build/given_plan.hpp"
#include "plugin/app/run/plan_school.hpp"
#include "plugin/app/studies/stages.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

bool has_preferences(const Objective& objective) {
    return objective.balance > 0 || objective.compactness > 0;
}

double total_weight(const Scenario& scenario, const std::vector<CandidateSite>& candidates) {
    double weight = 1;
    if (!scenario.uncertainty.credibility) weight += credibility_steps * follow_up_weight;
    if (has_preferences(scenario.objective)) weight += 1;
    if (scenario.objective.compare_least_time) weight += 1;
    for (const CandidateSite& candidate : candidates)
        weight += candidate.site ? follow_up_weight : 0;
    return weight;
}

std::string without_preferences_title(const Objective& objective) {
    if (objective.compactness == 0) return "Without balance";
    return objective.balance == 0 ? "Without compactness" : "Without balance and compactness";
}

Job ready_job(const Scenario& scenario, const SharedNetwork& network,
              const SearchSettings& settings, Warnings& warnings) {
    Job job = build_job(scenario, network, warnings);
    if (settings.stopped()) throw Stopped();
    if (!job.work.not_due.empty()) {
        show_note(fmt::format("{} to serve today; {} due on other days", job.work.items.size(),
                              job.work.not_due.size()));
    }
    return job;
}

void warn_of_shortfalls(const Outcome& outcome, Warnings& warnings) {
    if (outcome.run.interrupted) warnings.add("stopped on request; this is the best plan so far");
    int fleet_size = 0;
    for (const model::VehicleType& type : outcome.problem.vehicle_types) fleet_size += type.count;
    if (outcome.problem.preferences.use_every_vehicle && outcome.figures.vehicles < fleet_size) {
        warnings.add(fmt::format("no work was found for {}",
                                 counted(fleet_size - outcome.figures.vehicles, "vehicle")));
    }
    const auto missed = std::ranges::count(outcome.unserved, false, &UnservedWork::is_optional);
    if (missed > 0) {
        warnings.add(fmt::format("{} unserved; the 'unserved' layer gives the reasons",
                                 counted(missed, "task")));
    }
}

Outcome search_job(Job& job, const SharedNetwork& network, const SearchSettings& settings,
                   const model::Plan* start, Warnings& warnings) {
    const Objective& objective = job.scenario.objective;
    const std::vector<CandidateSite> candidates = read_candidate_sites(job, warnings);
    Searcher searcher(settings, job.problem().tasks.size(), total_weight(job.scenario, candidates));

    Sweep sweep;
    Measured& best = sweep.chosen;
    if (job.scenario.uncertainty.credibility) {
        best = measure(job.problem(), searcher.solve(job.problem(), 1, start, "planning"),
                       searcher.threads());
    } else {
        sweep = sweep_credibility(job, searcher, start);
    }
    std::vector<TransferCandidate> ranking = rank_transfer_points(job, candidates, best, searcher);
    std::vector<Comparison> comparisons;
    if (has_preferences(objective) && !searcher.stopped()) {
        comparisons.push_back(
            {"no_preferences", without_preferences_title(objective), figures_of(job, best)});
        best = apply_preferences(job, best, searcher);
    }
    if (objective.compare_least_time && !searcher.stopped()) {
        comparisons.push_back({"least_time", "Least time",
                               plan_least_time(job, best.plan, network, searcher, warnings)});
    }

    Outcome outcome = make_outcome(job, best);
    if (has_uncertain_amounts(job.work)) {
        outcome.findings.uncertainty = replay_plan(job, best, sweep.levels, settings);
    }
    outcome.findings.transfer_candidates = std::move(ranking);
    outcome.findings.comparisons = std::move(comparisons);
    outcome.run = settings.facts();
    return outcome;
}

Measured measure_given(Job& job, const GivenPlan& given, const SearchSettings& settings) {
    const model::Plan plan = search::complete(job.problem(), given.itineraries);
    const int threads = settings.options.threads;
    return job.scenario.uncertainty.credibility ? measure(job.problem(), plan, threads)
                                                : measure_at_own_credibility(job, plan, threads);
}

void refuse_given_school_plan(const Scenario& scenario) {
    if (!scenario.students) return;
    scenario.students->fail("",
                            "a plan of your own cannot be scored or started from with "
                            "[students], since it does not say who boards where");
}

}  // namespace

Planned plan_scenario(const Scenario& scenario, const SharedNetwork& network,
                      const SearchSettings& settings, const std::optional<Source>& start) {
    if (start) refuse_given_school_plan(scenario);
    if (scenario.students) return plan_school(scenario, network, settings);
    if (start && !settings.uses_default_method()) {
        throw InputError("--start works only with the default --method");
    }
    Warnings warnings;
    Job job = ready_job(scenario, network, settings, warnings);
    std::optional<Measured> given;
    if (start) given = measure_given(job, read_given_plan(*start, job, warnings), settings);

    Outcome outcome = search_job(job, network, settings, given ? &given->plan : nullptr, warnings);
    if (given) {
        outcome.findings.comparisons.push_back({"given", "Your plan", figures_of(job, *given)});
    }
    warn_of_shortfalls(outcome, warnings);
    outcome.warnings = warnings.texts();
    return {std::move(outcome)};
}

Evaluated evaluate_plan(const Scenario& scenario, const SharedNetwork& network, const Source& plan,
                        const SearchSettings& settings, bool compare) {
    refuse_given_school_plan(scenario);
    Warnings warnings;
    Job job = ready_job(scenario, network, settings, warnings);
    const GivenPlan given = read_given_plan(plan, job, warnings);
    const Measured measured = measure_given(job, given, settings);

    Evaluated result{make_outcome(job, measured, given.vehicle_names, true)};
    Findings& findings = result.given.findings;
    if (has_uncertain_amounts(job.work)) {
        findings.uncertainty = replay_plan(job, measured, {}, settings);
    }
    if (compare) {
        result.optimised = search_job(job, network, settings, &measured.plan, warnings);
        result.optimised->warnings = warnings.texts();
        result.optimised->findings.comparisons.push_back(
            {"given", "Your plan", result.given.figures});
        findings.comparisons.push_back({"optimised", "Rahyab's plan", result.optimised->figures});
    }
    if (!findings.broken_rules.empty()) {
        warnings.add("the plan breaks " + counted(findings.broken_rules.size(), "rule"));
    }
    result.given.run = settings.facts();
    result.given.run.method = "given";
    warn_of_shortfalls(result.given, warnings);
    result.given.warnings = warnings.texts();
    return result;
}

}  // namespace rahyab::app
