#include "plugin/app/solve/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "geodata/base/language.hpp"
#include "plugin/app/build/own_names.hpp"
#include "plugin/app/solve/reasons.hpp"

namespace rahyab::solve {
namespace {

using model::CallKind;

Names numbered_vehicles(const build::Job& job, const model::Plan& plan) {
    std::vector<int> used(job.scenario.vehicles.size());
    Names names;
    names.reserve(plan.routes.size());
    for (const model::Route& route : plan.routes) {
        const int type = route.vehicle_type;
        names.push_back(build::route_vehicle_name(type, used[type]++, job));
    }
    return names;
}

/// The drives to disposal sites and on from them; nothing if the problem has no such site.
std::optional<double> haul_metres(const model::Problem& problem, const Measured& measured) {
    if (std::ranges::all_of(problem.sites, &model::Site::is_depot)) return std::nullopt;
    double metres = 0;
    for (std::size_t route = 0; route < measured.plan.routes.size(); ++route) {
        const std::vector<model::Call>& calls = measured.plan.routes[route].calls;
        bool comes_from_disposal = false;
        for (std::size_t position = 0; position < calls.size(); ++position) {
            const model::Call& call = calls[position];
            if (call.kind == CallKind::driver_break) continue;
            const std::vector<model::CallResult>& results = measured.evaluation.routes[route].calls;
            const bool is_disposal =
                call.kind == CallKind::transfer && !problem.sites[call.index].is_depot;
            if (is_disposal || comes_from_disposal) {
                metres += results[position].approach.metres;
                if (results[position - 1].halts_drive)
                    metres += results[position - 1].approach.metres;
            }
            comes_from_disposal = is_disposal;
        }
    }
    return metres;
}

/// Until now a stop's label held the nearest of the streets that it might be served from.
std::vector<Link> note_where_served(const model::Plan& plan, const Names& vehicles,
                                    build::Job& job) {
    std::vector<Link> links;
    for (std::size_t route = 0; route < plan.routes.size(); ++route) {
        for (const model::Call& call : plan.routes[route].calls) {
            if (call.kind != CallKind::task) continue;
            scenario::Work& work = job.work[call.index];
            if (work.kind != scenario::WorkKind::stop) continue;
            const LonLat from = job.roads->location(call.mode.entry);
            work.label.way_id = job.roads->network().way(job.roads->street(call.mode.entry)).osm_id;
            work.label.snap_metres = network::metres_between(work.label.at, from);
            const std::string reason =
                work.barred.empty() ? "" : work.barred[plan.routes[route].vehicle_type];
            if (work.label.snap_metres > far_metres || !reason.empty()) {
                links.push_back({call.index, vehicles[route], from, reason});
            }
        }
    }
    return links;
}

std::string id_of(const model::Call& call, const build::Job& job) {
    if (call.index < 0) return "";
    return call.kind == CallKind::task ? job.work[call.index].label.id : job.sites[call.index].id;
}

}  // namespace

std::size_t Outcome::missed() const {
    return std::ranges::count(unserved, false, &scenario::Work::is_optional);
}

void Outcome::close_warnings(Warnings& all) {
    if (!broken_rules.empty())
        all.add(tr("the plan breaks {}", counted(broken_rules.size(), "{} rule", "{} rules")));
    if (missed() > 0) all.add(missed_text());
    warnings = all.texts();
}

std::string Outcome::missed_text() const {
    const std::string what = job.scenario.students
                                 ? counted(missed(), "{} student left out", "{} students left out")
                                 : counted(missed(), "{} task unserved", "{} tasks unserved");
    return tr("{}; the 'unserved' layer gives the reasons", what);
}

Crew Outcome::crew_of(std::size_t route) const {
    const int type = plan.routes[route].vehicle_type;
    const scenario::VehicleSpec& spec = job.scenario.vehicles[type];
    const auto named = find_vehicle(vehicle_names[route], job.scenario);
    if (named && named->kind == type) return vehicle_of(spec, named->number);
    // The user's own name for a vehicle does not tell which of several it is.
    if (spec.type.count == 1) return vehicle_of(spec, number_for_route(spec, 0));
    return {vehicle_names[route], spec.type.id};
}

Outcome make_outcome(build::Job job, Measured measured, Names given_vehicle_names) {
    const bool is_given = !given_vehicle_names.empty();
    if (!is_given) given_vehicle_names = numbered_vehicles(job, measured.plan);
    return make_outcome(std::move(job), std::move(measured), std::move(given_vehicle_names),
                        is_given);
}

Outcome make_outcome(build::Job job, Measured measured, Names vehicle_names, bool is_given) {
    Outcome outcome{.figures = figures_of(job, measured),
                    .vehicle_names = std::move(vehicle_names),
                    .unserved = job.left_out,
                    .haul_metres = haul_metres(job.problem, measured)};
    const std::vector<int>& tasks = measured.evaluation.unserved;
    const std::vector<scenario::Reason> reasons = why_unserved(job.problem, tasks, is_given);
    for (std::size_t index = 0; index < tasks.size(); ++index) {
        outcome.unserved.emplace_back(job.work[tasks[index]]).reason = reasons[index];
        if (reasons[index].code == "fleet_full") outcome.crowded_out.push_back(tasks[index]);
    }
    for (const model::Violation& violation : measured.evaluation.violations) {
        const model::Call& call = measured.plan.routes[violation.route].calls[violation.call];
        outcome.broken_rules.push_back({outcome.vehicle_names[violation.route], id_of(call, job),
                                        describe_violation(violation, job.problem)});
    }
    outcome.links = note_where_served(measured.plan, outcome.vehicle_names, job);
    outcome.job = std::move(job);
    outcome.plan = std::move(measured.plan);
    outcome.evaluation = std::move(measured.evaluation);
    return outcome;
}

void warn_of_links(const std::vector<const Outcome*>& days, Warnings& warnings) {
    constexpr std::size_t most_told = 3;
    std::set<std::string> seen;
    Names far;
    Names barred;
    for (const Outcome* day : days) {
        for (const Link& link : day->links) {
            const scenario::Label& stop = day->job.work[link.task].label;
            if (!seen.insert(stop.id).second) continue;
            const std::string distance = distance_text(stop.snap_metres);
            if (!link.reason.empty() && barred.size() < most_told) {
                warnings.add(
                    tr("'{}' is served from {} away, as {}", stop.id, distance, link.reason));
            }
            (link.reason.empty() ? far : barred)
                .push_back(fmt::format("{} ({})", stop.id, distance));
        }
    }
    if (barred.size() > most_told) {
        warnings.add(
            tr("{} are served from another street, as their own is barred; the 'links' "
               "layer names each rule: {}",
               counted(barred.size(), "{} stop", "{} stops"), list_words(barred)));
    }
    if (!far.empty()) {
        warnings.add(tr("{} served from over {} m away, as the 'links' layer shows: {}",
                        counted(far.size(), "{} stop", "{} stops"), far_metres, list_words(far)));
    }
}

}  // namespace rahyab::solve
