#include "plugin/app/solve/school_outcome.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/school/routes.hpp"

namespace rahyab::solve {
namespace {

/// Says for each student left out how far the best attempt to serve them gets.
class Explainer {
public:
    Explainer(const build::SchoolCase& school, const model::SchoolPlan& plan)
        : school_(school), plan_(plan), in_time_(school.stops.size()) {}

    scenario::Reason why_left_out(std::size_t student) {
        const model::SchoolProblem& problem = school_.problem;
        const std::vector<model::Walk>& walks = problem.students[student].walks;
        if (walks.empty()) {
            const network::Home& home = school_.homes.places[student];
            const bool is_on_map =
                box_around(bounds(school_.buses.roads->network())).contains(home.at);
            return {"no_stop_in_reach",
                    tr("No bus stop within a walk of {}{}", distance_text(home.longest_walk_m),
                       is_on_map ? "" : tr("; the home lies outside the map"))};
        }
        if (std::ranges::none_of(walks, [&](model::Walk walk) { return is_in_time(walk.stop); })) {
            return {"ride_too_long", tr("Even a direct run to any stop in reach breaks "
                                        "max_ride_min or the buses' hours")};
        }
        const auto riders =
            std::ranges::count_if(plan_.stops, [](int stop) { return stop != model::no_stop; });
        double seats = 0;
        for (const model::VehicleType& type : problem.buses.vehicle_types)
            seats += type.count * type.capacity[0];
        if (static_cast<double>(riders) >= seats) return {"fleet_full", tr("Every seat is taken")};
        if (problem.left_out_cost != model::never) {
            return {"not_worth_it",
                    tr("No free seat was found for less than the fare and left_out_cost")};
        }
        return {"fleet_full",
                tr("No bus with a free seat was found to reach a stop of this student in time")};
    }

private:
    bool is_in_time(int stop) {
        if (!in_time_[stop]) {
            model::SchoolProblem alone{
                .buses = school_.buses.problem,
                .opening_costs = {0},
                .longest_ride_seconds = school_.problem.longest_ride_seconds};
            alone.buses.tasks = {school_.problem.buses.tasks[stop]};
            const school::BusRoutes routes(alone, 1);
            in_time_[stop] = std::ranges::any_of(routes.fleet(), [&](int type) {
                return routes.keeps_time({type, {0}});
            });
        }
        return *in_time_[stop];
    }

    const build::SchoolCase& school_;
    const model::SchoolPlan& plan_;
    std::vector<std::optional<bool>> in_time_;  ///< By stop.
};

}  // namespace

Outcome school_outcome(const build::SchoolCase& school, const model::SchoolPlan& plan,
                       int threads) {
    build::Job job = school.buses;
    Explainer explainer(school, plan);
    for (std::size_t student = 0; student < plan.stops.size(); ++student) {
        if (plan.stops[student] != model::no_stop) continue;
        job.left_out.push_back({.label = school.homes.labels[student],
                                .rules = {.skip_cost = school.problem.left_out_cost},
                                .reason = explainer.why_left_out(student)});
    }
    const std::size_t riders = plan.stops.size() - job.left_out.size();
    job.left_out.insert(job.left_out.end(), school.homes.unplaced.begin(),
                        school.homes.unplaced.end());
    const model::Problem loaded = with_riders(school.problem, plan);
    model::Plan routes = plan.routes;
    for (model::Route& route : routes.routes) {
        for (model::Call& call : route.calls) {
            if (call.kind != model::CallKind::task) continue;
            job.work.push_back({school.stops[call.index]});
            job.problem.tasks.push_back(loaded.tasks[call.index]);
            call.index = static_cast<int>(job.work.size()) - 1;
        }
    }
    Measured measured = measure(job.problem, std::move(routes), threads);
    Outcome outcome = make_outcome(std::move(job), std::move(measured));
    outcome.figures.served = static_cast<int>(riders);
    return outcome;
}

}  // namespace rahyab::solve
