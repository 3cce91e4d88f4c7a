#include "plugin/app/build/school/school_case.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/build/given/plan_table.hpp"
#include "plugin/app/build/school/buses.hpp"
#include "plugin/app/build/school/candidates.hpp"
#include "plugin/app/build/school/student_walks.hpp"
#include "routing/base/error.hpp"
#include "routing/base/parallel.hpp"

namespace rahyab::build {
namespace {

void add_students(SchoolCase& school, int threads) {
    const scenario::StudentsSpec& spec = school.spec();
    std::vector<model::Student>& students = school.problem.students;
    for (const scenario::Pupil& pupil : school.homes.pupils) {
        students.push_back(
            {.id = pupil.label.id, .school = pupil.school, .vehicle_types = pupil.vehicle_types});
    }
    const network::Crossing crossing = spec.crossing == scenario::MainRoadCrossing::never
                                           ? network::Crossing::none
                                           : network::Crossing::main_roads;
    parallel_for(spec.schools.size(), threads, [&](std::size_t number, int) {
        std::vector<std::size_t> own;
        std::vector<network::Home> homes;
        for (std::size_t index = 0; index < students.size(); ++index) {
            if (students[index].school != static_cast<int>(number)) continue;
            own.push_back(index);
            homes.push_back({school.homes.pupils[index].label.at});
        }
        const std::vector<double> metres =
            metres_on_foot(*school.footways, spec.schools[number].site.at, homes, crossing);
        for (std::size_t at = 0; at < own.size(); ++at)
            students[own[at]].metres_to_school = metres[at];
    });
}

void warn_of_empty_schools(const SchoolCase& school, Warnings& warnings) {
    Names empty;
    for (int number = 0; number < std::ssize(school.spec().schools); ++number) {
        if (std::ranges::count(school.problem.students, number, &model::Student::school) == 0)
            empty.push_back(school.school_id(number));
    }
    if (!empty.empty()) warnings.add(tr("no student goes to these schools: {}", list_words(empty)));
}

/// Lanes against a one-way street are signed for line buses, and a school bus needs leave to use
/// them.
importer::SharedNetwork without_contraflow_lanes(const network::Network& streets) {
    using network::Profile;
    auto copy = std::make_shared<network::Network>(streets);
    for (network::Way& way : copy->ways) {
        for (network::Profiles& barred : way.wrong_way) {
            if ((barred & bit(Profile::car)) != 0) barred |= bit(Profile::bus);
        }
    }
    return copy;
}

SchoolLayers read_morning_plan(const scenario::StudentsSpec& spec) {
    if (!spec.morning_plan) return {};
    SchoolLayers morning = read_school_layers({find_plan_file(*spec.morning_plan)});
    if (morning.students.empty()) {
        throw InputError(
            tr("{}: morning_plan has no 'students' layer; give the folder of the "
               "morning's results",
               spec.place));
    }
    return morning;
}

}  // namespace

int SchoolCase::add_stop(int candidate, int school) {
    const Candidate& place = candidates[candidate];
    problem.buses.tasks.push_back({.id = place.stop.label.id,
                                   .point = buses.roads->point(place.stop.label.at),
                                   .modes = place.modes,
                                   .demand = {0},
                                   .service_seconds = place.stop.standing_seconds,
                                   .vehicle_types = place.stop.vehicle_types,
                                   .skip_cost = 0});
    problem.stops.push_back({school, place.stop.opening_cost});
    candidate_of_stop.push_back(candidate);
    return static_cast<int>(candidate_of_stop.size()) - 1;
}

std::vector<network::Home> SchoolCase::home_places() const {
    std::vector<network::Home> places;
    places.reserve(homes.pupils.size());
    for (const scenario::Pupil& pupil : homes.pupils)
        places.push_back({pupil.label.at, pupil.longest_walk_metres});
    return places;
}

network::Walks SchoolCase::walks(network::Crossing crossing) const {
    std::vector<network::WalkGoal> goals;
    goals.reserve(candidates.size());
    for (const Candidate& one : candidates) goals.push_back(one.goal);
    return {*footways, goals, crossing};
}

SchoolCase prepare_school(const scenario::Scenario& scenario,
                          const importer::SharedNetwork& streets, const SchoolLayers& given,
                          int threads, Warnings& warnings) {
    const scenario::StudentsSpec& spec = *scenario.students;
    const importer::SharedNetwork network =
        spec.uses_contraflow_lanes ? streets : without_contraflow_lanes(*streets);
    const scenario::TableContext context{scenario, box_around(bounds(*network)), warnings};
    SchoolCase school{.map = context.map};
    school.homes = scenario::read_homes(context);
    if (spec.candidates) {
        for (const scenario::BusStop& stop : scenario::read_bus_stops(context))
            school.candidates.push_back({stop});
    }
    const SchoolLayers morning = read_morning_plan(spec);
    school.buses = prepare_buses(scenario, network, warnings);
    school.problem = {.buses = school.buses.problem,
                      .schools = school_rides(scenario),
                      .boarding_seconds = spec.boarding_seconds,
                      .fare = spec.fare,
                      .cost_per_metre_walked = spec.cost_per_metre_walked,
                      .cost_per_second_ridden = spec.cost_per_second_ridden.value_or(0),
                      .left_out_cost = spec.left_out_cost,
                      .breaks_ties = true};
    const std::shared_ptr<const network::SegmentIndex> index(school.buses.roads,
                                                             &school.buses.roads->index());
    school.footways = std::make_shared<network::Footways>(network, index);
    add_students(school, threads);
    warn_of_empty_schools(school, warnings);

    if (!spec.candidates) propose_candidates(school, spec.morning_plan ? morning : given, threads);
    const std::vector<int> doors = add_doors(school);
    place_candidates(school);
    find_walks(school, doors, morning, threads, warnings);
    hurry_if_needed(school, network, warnings);
    return school;
}

scenario::Reason no_stop_reason(const SchoolCase& school, std::size_t student) {
    const scenario::Pupil& pupil = school.homes.pupils[student];
    const bool is_on_map = school.map.contains(pupil.label.at);
    const std::string off_map = is_on_map ? "" : tr("; the home lies outside the map");
    const std::string walk = distance_text(pupil.longest_walk_metres);
    if (pupil.is_door_to_door) {
        return {"no_stop_in_reach",
                tr("No bus for this student can stop within {} of the door{}",
                   distance_text(school.buses.scenario.max_snap_metres), off_map)};
    }
    if (!pupil.vehicle_types.empty())
        return {"no_stop_in_reach",
                tr("No stop for this student's kind of bus within a walk of {}{}", walk, off_map)};
    if (school.spec().crossing == scenario::MainRoadCrossing::never && is_on_map)
        return {"no_stop_in_reach",
                tr("No bus stop within a walk of {} that crosses no main road", walk)};
    return {"no_stop_in_reach", tr("No bus stop within a walk of {}{}", walk, off_map)};
}

}  // namespace rahyab::build
