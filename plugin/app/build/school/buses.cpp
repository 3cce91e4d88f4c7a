#include "plugin/app/build/school/buses.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/build/fleet.hpp"
#include "plugin/app/scenario/sections/students.hpp"

namespace rahyab::build {
namespace {

/// Whether some bus gets between the stop and its school within the longest ride, empty and full.
bool is_direct_ride_short(const model::SchoolProblem& problem, const model::Roads& roads,
                          int stop) {
    const model::Ride& school = problem.schools[problem.stops[stop].school];
    if (school.longest_seconds == model::never) return true;
    const model::Task& task = problem.buses.tasks[stop];
    const auto is_short = [&](int type, model::Place here, model::Place gate, double load) {
        const model::Drive drive =
            problem.is_to_school()
                ? roads.drive(type, here, gate,
                              std::max(0.0, school.at_site.close - school.longest_seconds), load)
                : roads.drive(type, gate, here, school.at_site.open, load);
        return drive.seconds <= school.longest_seconds;
    };
    for (int type = 0; type < std::ssize(problem.buses.vehicle_types); ++type) {
        if (!may_serve(task, type)) continue;
        for (const model::Mode mode : task.modes) {
            for (const model::Place gate : problem.buses.sites[school.site].places) {
                if (is_short(type, mode.entry, gate, 0) && is_short(type, mode.entry, gate, 1))
                    return true;
            }
        }
    }
    return false;
}

std::ptrdiff_t count_too_far(const model::SchoolProblem& problem, const model::Roads& roads) {
    std::vector<std::optional<bool>> known(problem.stops.size());
    const auto will_do = [&](model::Walk walk) {
        std::optional<bool>& is_short = known[walk.stop];
        if (!is_short) is_short = is_direct_ride_short(problem, roads, walk.stop);
        return *is_short;
    };
    return std::ranges::count_if(problem.students, [&](const model::Student& student) {
        return !student.may_walk && !student.walks.empty() &&
               std::ranges::none_of(student.walks, will_do);
    });
}

}  // namespace

Job prepare_buses(scenario::Scenario scenario, const importer::SharedNetwork& network,
                  Warnings& warnings) {
    const scenario::StudentsSpec& spec = *scenario.students;
    std::vector<int> schools;
    for (const scenario::SchoolSpec& school : spec.schools) {
        schools.push_back(static_cast<int>(scenario.sites.size()));
        scenario.sites.push_back(school.site);
    }
    const auto [first, last] = std::ranges::minmax(spec.schools, {}, &scenario::SchoolSpec::bell);
    scenario.flow = spec.is_morning ? model::Flow::collection : model::Flow::delivery;
    (spec.is_morning ? scenario.day.end : scenario.day.start) =
        spec.is_morning ? last.bell : first.bell;
    const int own_school = schools.size() == 1 ? schools.front() : model::own_site;
    for (scenario::VehicleSpec& bus : scenario.vehicles) {
        model::VehicleType& type = bus.type;
        if (type.start_site < 0) type.start_site = type.end_site = own_school;
        if (spec.is_morning) {
            type.end_site = own_school;
            type.shift.close = std::min(type.shift.close, last.bell);
        } else {
            type.start_site = own_school;
            type.shift.open = std::max(type.shift.open, first.bell);
        }
        type.transfer_sites = allows_several_runs(spec) ? schools : std::vector<int>();
    }
    Job job = place_fleet(scenario, network, warnings);
    for (const int school : schools) job.problem.sites[school].window = {};
    return job;
}

std::vector<model::Ride> school_rides(const scenario::Scenario& scenario) {
    constexpr double rounding_seconds = 0.4;
    const scenario::StudentsSpec& spec = *scenario.students;
    // With one run a bus has no cause to be early, unless a closure forces it.
    const double usual_wait = allows_several_runs(spec) ? 0 : model::never;
    std::vector<model::Ride> rides;
    for (const scenario::SchoolSpec& school : spec.schools) {
        const double wait =
            std::max(rounding_seconds, school.longest_wait_seconds.value_or(usual_wait));
        rides.push_back({static_cast<int>(scenario.sites.size() + rides.size()),
                         spec.is_morning
                             ? model::Window{std::max(0.0, school.bell - wait), school.bell}
                             : model::Window{school.bell, school.bell + wait},
                         school.longest_ride_seconds});
    }
    return rides;
}

void focus_on_candidates(const SchoolCase& school, travel::StreetRoads& roads) {
    std::vector<network::StopSite> sites;
    sites.reserve(school.candidates.size());
    for (const Candidate& candidate : school.candidates) {
        sites.push_back({.at = candidate.stop.label.at,
                         .farthest_metres = school.buses.scenario.max_snap_metres});
    }
    roads.focus_on(school.buses.problem.sites, {}, sites);
}

void hurry_if_needed(SchoolCase& school, const importer::SharedNetwork& network,
                     Warnings& warnings) {
    const std::ptrdiff_t too_far = count_too_far(school.problem, *school.buses.roads);
    if (too_far == 0) return;
    scenario::Scenario hurried = school.buses.scenario;
    for (scenario::VehicleSpec& bus : hurried.vehicles) bus.street.hurries = true;
    const std::shared_ptr<travel::StreetRoads> roads =
        place_fleet(hurried, network, warnings).roads;
    roads->copy_places(*school.buses.roads);
    focus_on_candidates(school, *roads);
    const std::ptrdiff_t gained = too_far - count_too_far(school.problem, *roads);
    if (gained <= 0) return;
    warnings.add(
        tr("the buses take the quickest ways and not the cheapest, which would break "
           "max_ride_min for {}",
           counted(gained, "{} student", "{} students")));
    school.buses.scenario = std::move(hurried);
    school.problem.buses.roads = school.buses.problem.roads = school.buses.roads = roads;
}

}  // namespace rahyab::build
