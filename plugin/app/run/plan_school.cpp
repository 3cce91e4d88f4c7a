#include "plugin/app/run/plan_school.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "plugin/app/results/school_layers.hpp"
#include "plugin/app/solve/figures.hpp"
#include "routing/school/school_routes.hpp"

namespace rahyab::app {
namespace {

using model::never;

/// Says for each student left out how far the best attempt to serve them gets.
class Explainer {
public:
    Explainer(const SchoolCase& school, const model::SchoolPlan& plan)
        : school_(school), plan_(plan), in_time_(school.stops.size()) {}

    std::vector<UnservedWork> left_out() {
        std::vector<UnservedWork> all;
        for (std::size_t student = 0; student < plan_.stops.size(); ++student) {
            if (plan_.stops[student] == model::no_stop) all.push_back(explain(student));
        }
        return all;
    }

private:
    UnservedWork explain(std::size_t student) {
        const model::SchoolProblem& problem = school_.problem;
        const Label& label = school_.homes.labels[student];
        const bool is_optional = problem.left_out_cost != never;
        const std::vector<model::Walk>& walks = problem.students[student].walks;
        if (walks.empty()) {
            const bool is_on_map =
                box_around(bounds(school_.fleet.roads->network())).contains(label.position);
            return {label, "no_stop_in_reach",
                    fmt::format("No bus stop within a walk of {}{}",
                                distance_text(school_.homes.places[student].longest_walk_m),
                                is_on_map ? "" : "; the home lies outside the map"),
                    is_optional};
        }
        if (std::ranges::none_of(walks, [&](model::Walk walk) { return is_in_time(walk.stop); })) {
            return {
                label, "ride_too_long",
                "Even a direct run to any stop in reach breaks max_ride_min or the buses' hours",
                is_optional};
        }
        const auto riders =
            std::ranges::count_if(plan_.stops, [](int stop) { return stop != model::no_stop; });
        double seats = 0;
        for (const model::VehicleType& type : problem.buses.vehicle_types)
            seats += type.count * type.capacity[0];
        if (static_cast<double>(riders) >= seats)
            return {label, "fleet_full", "Every seat is taken", is_optional};
        if (is_optional) {
            return {label, "not_worth_it",
                    "No free seat was found for less than the fare and left_out_cost", true};
        }
        return {label, "fleet_full",
                "No bus with a free seat was found to reach a stop of this student in time", false};
    }

    bool is_in_time(int stop) {
        if (!in_time_[stop]) {
            model::SchoolProblem alone{
                .buses = school_.fleet.problem,
                .opening_costs = {0},
                .longest_ride_seconds = school_.problem.longest_ride_seconds};
            alone.buses.tasks = {school_.problem.buses.tasks[stop]};
            const search::BusRoutes routes(alone, 1);
            in_time_[stop] = std::ranges::any_of(routes.fleet(), [&](int type) {
                return routes.keeps_time({type, {0}});
            });
        }
        return *in_time_[stop];
    }

    const SchoolCase& school_;
    const model::SchoolPlan& plan_;
    std::vector<std::optional<bool>> in_time_;  ///< By stop.
};

/// The plan as an ordinary collection or delivery at the opened stops.
Outcome outcome_of(const Scenario& scenario, const SchoolCase& school,
                   const model::SchoolPlan& plan, int threads) {
    const model::Problem loaded = with_riders(school.problem, plan);
    Job job{scenario, school.fleet, {.left_out = Explainer(school, plan).left_out()}};
    model::Plan routes = plan.routes;
    for (model::Route& route : routes.routes) {
        for (model::Call& call : route.calls) {
            if (call.kind != model::CallKind::task) continue;
            const model::Task& stop = loaded.tasks[call.index];
            Label label = school.stops[call.index];
            label.likely_demand = stop.demand;
            call.index = static_cast<int>(job.work.items.size());
            job.work.items.push_back({stop, std::move(label), {}});
            job.fleet.problem.tasks.push_back(stop);
        }
    }
    Outcome outcome = make_outcome(job, measure(job.problem(), std::move(routes), threads));
    outcome.figures.served = static_cast<int>(plan.stops.size() - outcome.unserved.size());
    return outcome;
}

}  // namespace

Planned plan_school(const Scenario& scenario, const SharedNetwork& network,
                    const SearchSettings& settings) {
    const int threads = settings.options.threads;
    Warnings warnings;
    show_progress(0, "finding the stops in reach");
    const SchoolCase school = prepare_school(scenario, network, threads, warnings);
    if (settings.stopped()) throw Stopped();

    const Searcher searcher(settings, school.problem.students.size(), 1);
    const model::SchoolPlan plan =
        methods::solve(settings.method, school.problem, searcher.options_for(1, "planning"));
    Outcome outcome = outcome_of(scenario, school, plan, threads);
    Extras extras = school_extras(school, plan, outcome, network, threads);

    outcome.run = settings.facts();
    if (outcome.run.interrupted) warnings.add("stopped on request; this is the best plan so far");
    if (!outcome.unserved.empty() && school.problem.left_out_cost == never) {
        warnings.add(fmt::format("{} left out; the 'unserved' layer gives the reasons",
                                 counted(outcome.unserved.size(), "student")));
    }
    outcome.warnings = warnings.texts();
    return {std::move(outcome), std::move(extras)};
}

}  // namespace rahyab::app
