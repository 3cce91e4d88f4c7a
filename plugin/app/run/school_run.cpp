#include "plugin/app/run/school_run.hpp"

#include <cmath>

#include "geodata/base/language.hpp"
#include "plugin/app/build/school/given_runs.hpp"
#include "plugin/app/results/layers/school_layers.hpp"
#include "plugin/app/solve/school_outcome.hpp"
#include "routing/school/days/timing.hpp"

namespace rahyab::run {
namespace {

class SchoolPlanner {
public:
    SchoolPlanner(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                  const std::optional<scenario::Source>& plan,
                  const solve::SearchSettings& settings, Warnings& warnings)
        : settings_(settings), threads_(settings.options.threads), warnings_(warnings) {
        show_progress(0, tr("finding the stops in reach"));
        const build::SchoolLayers layers =
            plan ? build::read_school_layers(*plan) : build::SchoolLayers();
        school_ = build::prepare_school(scenario, network, layers, threads_, warnings);
        if (settings.stopped()) throw Stopped();
        if (!plan) return;
        const build::GivenRuns runs = read_given_runs(*plan, layers, school_, warnings);
        const school::BusRoutes routes(school_.problem, threads_);
        const std::vector<int> riders = count_riders(school_.problem, runs.stops);
        given_ = {timed_plan(routes, runs.days, riders, threads_), runs.stops};
        given_evaluation_ = evaluate(school_.problem, given_, threads_);
        given_names_ = runs.vehicle_names;
        warn_of_moved_departures(runs.departures);
    }

    results::Results given() const { return results_of(given_, given_evaluation_, given_names_); }

    /// From the given plan, if there is one, and compared with it.
    results::Results search() const {
        solve::Searcher searcher(settings_, school_.problem.students.size(), 1);
        const std::string what = tr("planning");
        search::Options options = searcher.options_for(1, what);
        if (!given_names_.empty() && settings_.uses_default_method())
            options.start = &given_.routes;
        const model::SchoolPlan plan = methods::solve(settings_.method, school_.problem, options);
        results::Results results = results_of(plan, evaluate(school_.problem, plan, threads_), {});
        if (!given_names_.empty()) {
            results.findings.comparisons.push_back(
                {"given", tr("Your plan"),
                 solve::school_outcome(school_, given_, given_evaluation_, given_names_).figures});
        }
        return results;
    }

private:
    void warn_of_moved_departures(const std::vector<double>& asked) const {
        constexpr double rounding_seconds = 60;
        const model::Evaluation& buses = given_evaluation_.buses;
        Names moved;
        for (std::size_t bus = 0; bus < buses.routes.size(); ++bus) {
            const double leaves = buses.routes[bus].calls.front().depart;
            if (asked[bus] > 0 && std::abs(leaves - asked[bus]) > rounding_seconds)
                moved.push_back(given_names_[bus]);
        }
        if (moved.empty()) return;
        warnings_.add(tr("these buses leave for their bells, not at the plan's 'depart': {}",
                         list_words(moved)));
    }

    results::Results results_of(const model::SchoolPlan& plan,
                                const model::SchoolEvaluation& evaluation,
                                const Names& vehicle_names) const {
        results::Results results{solve::school_outcome(school_, plan, evaluation, vehicle_names)};
        results::add_school_layers(school_, plan, evaluation, threads_, warnings_, results);
        results.outcome.run = settings_.facts();
        return results;
    }

    const solve::SearchSettings& settings_;
    int threads_;
    Warnings& warnings_;
    build::SchoolCase school_;
    model::SchoolPlan given_;
    model::SchoolEvaluation given_evaluation_;
    Names given_names_;
};

}  // namespace

results::Results plan_school(const scenario::Scenario& scenario,
                             const importer::SharedNetwork& network,
                             const solve::SearchSettings& settings,
                             const std::optional<scenario::Source>& start, Warnings& warnings) {
    return SchoolPlanner(scenario, network, start, settings, warnings).search();
}

Evaluated evaluate_school_plan(const scenario::Scenario& scenario,
                               const importer::SharedNetwork& network, const scenario::Source& plan,
                               const solve::SearchSettings& settings, bool compare,
                               Warnings& warnings) {
    const SchoolPlanner planner(scenario, network, plan, settings, warnings);
    Evaluated result{planner.given()};
    solve::Outcome& outcome = result.given.outcome;
    if (compare) {
        result.optimised = planner.search();
        result.optimised->outcome.warnings = warnings.texts();
        result.given.findings.comparisons.push_back(
            {"optimised", tr("Rahyab's plan"), result.optimised->outcome.figures});
    }
    outcome.run = settings.facts();
    outcome.run.method = "given";
    return result;
}

}  // namespace rahyab::run
