#include "plugin/app/solve/school_outcome.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/school/days/timing.hpp"

namespace rahyab::solve {
namespace {

/// Says for each student left out how far the best attempt to serve them gets.
class Explainer {
public:
    Explainer(const build::SchoolCase& school, const model::SchoolPlan& plan,
              const model::Evaluation& buses, bool is_given)
        : school_(school),
          problem_(school.problem),
          is_given_(is_given),
          in_time_(problem_.stops.size()),
          has_free_seat_(problem_.schools.size()) {
        int idle = -static_cast<int>(plan.routes.routes.size());
        for (const model::VehicleType& type : problem_.buses.vehicle_types) idle += type.count;
        has_free_seat_.assign(problem_.schools.size(), idle > 0);
        for (std::size_t index = 0; index < plan.routes.routes.size(); ++index) {
            const model::Route& route = plan.routes.routes[index];
            const model::RouteResult& result = buses.routes[index];
            const double seats = problem_.buses.vehicle_types[route.vehicle_type].capacity[0];
            for (std::size_t at = 0; at < route.calls.size(); ++at) {
                if (route.calls[at].kind == model::CallKind::task &&
                    result.trips[result.calls[at].trip].peak_load[0] < seats) {
                    has_free_seat_[problem_.stops[route.calls[at].index].school] = true;
                }
            }
        }
    }

    scenario::Reason why_left_out(std::size_t index) {
        const model::Student& student = problem_.students[index];
        if (student.walks.empty()) return no_stop_reason(school_, index);
        if (is_given_) return {"not_in_plan", tr("The plan has no seat for this student")};
        const auto is_in_time = [&](model::Walk walk) {
            return std::ranges::any_of(types_in_time(walk.stop),
                                       [&](int type) { return student.may_ride(type); });
        };
        if (std::ranges::none_of(student.walks, is_in_time)) {
            return {"ride_too_long", tr("Even a direct run to any stop in reach breaks "
                                        "max_ride_min or the buses' hours")};
        }
        if (!has_free_seat_[student.school]) return {"fleet_full", tr("Every seat is taken")};
        if (!problem_.are_all_to_ride()) {
            return {"not_worth_it",
                    tr("No free seat was found for less than the fare and left_out_cost")};
        }
        return {"fleet_full",
                tr("No bus with a free seat was found to reach a stop of this student in time")};
    }

private:
    const std::vector<int>& types_in_time(int stop) {
        std::optional<std::vector<int>>& types = in_time_[stop];
        if (types) return *types;
        model::SchoolProblem alone{.buses = without_tasks(problem_.buses),
                                   .stops = {{}},
                                   .schools = {problem_.schools[problem_.stops[stop].school]},
                                   .boarding_seconds = problem_.boarding_seconds};
        alone.buses.tasks = {problem_.buses.tasks[stop]};
        const school::BusRoutes routes(alone, 1);
        const std::vector<int> one_rider{1};
        types = routes.fleet();
        std::erase_if(*types, [&](int type) {
            return !keeps_rules(routes, {type, {{0, {0}}}}, one_rider);
        });
        return *types;
    }

    const build::SchoolCase& school_;
    const model::SchoolProblem& problem_;
    bool is_given_;
    std::vector<std::optional<std::vector<int>>> in_time_;  ///< By stop.
    std::vector<bool> has_free_seat_;                       ///< By school.
};

scenario::Reason describe(const model::Misplacement& fault, const std::string& stop) {
    if (fault.kind == model::Misplacement::Kind::wrong_bus)
        return {"wrong_vehicle", tr("The student needs another kind of bus")};
    return {"walk_not_allowed",
            tr("The student may not walk to '{}': it is too far, across a main road or an "
               "expressway, or no nearer than the school",
               stop)};
}

}  // namespace

Outcome school_outcome(const build::SchoolCase& school, const model::SchoolPlan& plan,
                       const model::SchoolEvaluation& evaluation, Names given_vehicle_names) {
    build::Job job = school.buses;
    Explainer explainer(school, plan, evaluation.buses, !given_vehicle_names.empty());
    for (std::size_t student = 0; student < plan.stops.size(); ++student) {
        if (plan.stops[student] != model::no_stop || school.problem.students[student].may_walk)
            continue;
        job.left_out.push_back({.label = school.homes.pupils[student].label,
                                .rules = {.skip_cost = school.problem.left_out_cost},
                                .reason = explainer.why_left_out(student)});
    }
    job.left_out.insert(job.left_out.end(), school.homes.unplaced.begin(),
                        school.homes.unplaced.end());
    const std::vector<int> riders = count_riders(school.problem, plan.stops);
    Measured measured{plan.routes, evaluation.buses};
    measured.evaluation.unserved.clear();  // The job has only the opened stops.
    for (model::Route& route : measured.plan.routes) {
        for (model::Call& call : route.calls) {
            if (call.kind != model::CallKind::task) continue;
            job.work.push_back({school.candidate(call.index).stop.label});
            job.problem.tasks.push_back(
                with_riders(school.problem, call.index, riders[call.index]));
            call.index = static_cast<int>(job.work.size()) - 1;
        }
    }
    Outcome outcome =
        make_outcome(std::move(job), std::move(measured), std::move(given_vehicle_names));
    for (const model::Misplacement& fault : evaluation.misplaced) {
        outcome.broken_rules.push_back(
            {fault.route < 0 ? "" : outcome.vehicle_names[fault.route],
             school.problem.students[fault.student].id,
             describe(fault, school.candidate(plan.stops[fault.student]).stop.label.id)});
    }
    outcome.figures.served = evaluation.riders + evaluation.walkers;
    outcome.figures.violations = static_cast<int>(outcome.broken_rules.size());
    return outcome;
}

}  // namespace rahyab::solve
