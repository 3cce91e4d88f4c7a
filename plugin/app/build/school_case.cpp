#include "plugin/app/build/school_case.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/build/fleet.hpp"
#include "routing/base/error.hpp"
#include "routing/network/queries/proposed_stops.hpp"

namespace rahyab::build {
namespace {

using importer::SharedNetwork;
using scenario::BusStop;
using scenario::Label;
using scenario::Scenario;

/// Turns each vehicle's day into one run that ends, or starts, at the bell.
Job prepare_buses(Scenario scenario, const SharedNetwork& network, Warnings& warnings) {
    const scenario::StudentsSpec& spec = *scenario.students;
    const int school = static_cast<int>(scenario.sites.size());
    scenario.sites.push_back(spec.school);
    scenario.flow = spec.is_morning ? model::Flow::collection : model::Flow::delivery;
    (spec.is_morning ? scenario.day.end : scenario.day.start) = spec.bell;
    for (scenario::VehicleSpec& bus : scenario.vehicles) {
        model::VehicleType& type = bus.type;
        if (type.start_site < 0) type.start_site = type.end_site = school;
        (spec.is_morning ? type.end_site : type.start_site) = school;
        (spec.is_morning ? type.shift.close : type.shift.open) = spec.bell;
        type.transfer_sites.clear();
    }
    return place_fleet(scenario, network, warnings);
}

std::vector<BusStop> proposed_candidates(const scenario::StudentsSpec& spec,
                                         const SchoolCase& school, const SharedNetwork& network,
                                         int threads) {
    const travel::StreetRoads& roads = *school.buses.roads;
    std::vector<BusStop> candidates;
    for (const LonLat at :
         network::propose_stops(network, roads.index(), graphs_of(school.buses),
                                school.homes.places, spec.stop_spacing_metres, threads)) {
        candidates.push_back(spec.usual_stop);
        candidates.back().label = {fmt::format("stop-{}", candidates.size()), "", at};
    }
    return candidates;
}

/// Inside a restriction over ways a direction has several positions; the first is the plain one.
std::vector<model::Mode> one_mode_each_way(const network::Snap& snap, travel::StreetRoads& roads) {
    std::vector<model::Mode> modes;
    for (const model::Place place : roads.add_places(snap)) {
        const auto is_same_way = [&](const model::Mode& mode) {
            return roads.street(mode.entry) == roads.street(place);
        };
        if (std::ranges::none_of(modes, is_same_way)) modes.push_back({place, place});
    }
    return modes;
}

class StopAdder {
public:
    StopAdder(const Scenario& scenario, SchoolCase& school)
        : scenario_(scenario), school_(school) {}

    /// The stop's number in the problem, or model::no_stop if no bus can stand there.
    int add(const BusStop& candidate, bool is_proposed) {
        travel::StreetRoads& roads = *school_.buses.roads;
        Label label = candidate.label;
        const auto snap = roads.snap(
            label.at, {}, candidate.needs_kerb ? network::Side::kerb : network::Side::any);
        if (!snap || snap->place.metres_away > scenario_.max_snap_metres) {
            too_far_.push_back(label.id);
            return model::no_stop;
        }
        if (snap->wrong_side) wrong_side_.push_back(label.id);
        note_snap(*snap, school_.buses, label);
        if (is_proposed)
            label.name = roads.network().way(network::directed(snap->place.segment, false)).name;

        school_.problem.buses.tasks.push_back({.id = label.id,
                                               .point = roads.point(label.at),
                                               .modes = one_mode_each_way(*snap, roads),
                                               .demand = {0},
                                               .service_seconds = candidate.standing_seconds,
                                               .skip_cost = 0});
        school_.problem.opening_costs.push_back(candidate.opening_cost);
        school_.stops.push_back(std::move(label));
        if (school_.stops.size() > scenario::most_bus_stops) {
            throw InputError(
                tr("{}: over {} candidate stops are within the students' reach; give "
                   "fewer 'candidates', or a larger 'stop_spacing_m'",
                   scenario_.students->place, scenario::most_bus_stops));
        }
        return static_cast<int>(school_.stops.size()) - 1;
    }

    void warn(Warnings& warnings) const {
        if (!too_far_.empty()) {
            warnings.add(
                tr("these candidate stops are not used, since they are over {} m from any "
                   "street where the buses can stop: {}",
                   scenario_.max_snap_metres, list_words(too_far_)));
        }
        if (!wrong_side_.empty()) {
            warnings.add(
                tr("these candidate stops lie across a one-way street from the bus's "
                   "door, so students must cross it: {}",
                   list_words(wrong_side_)));
        }
    }

private:
    const Scenario& scenario_;
    SchoolCase& school_;
    Names too_far_;
    Names wrong_side_;
};

}  // namespace

network::Walks walks_to(const SharedNetwork& network, const std::vector<Label>& stops) {
    std::vector<LonLat> places;
    places.reserve(stops.size());
    for (const Label& stop : stops) places.push_back(stop.at);
    return {network, places};
}

SchoolCase prepare_school(const Scenario& scenario, const SharedNetwork& network, int threads,
                          Warnings& warnings) {
    const scenario::StudentsSpec& spec = *scenario.students;
    const scenario::TableContext context{scenario, box_around(bounds(*network)), warnings};
    SchoolCase school;
    school.homes = scenario::read_homes(context);
    std::vector<BusStop> candidates;
    if (spec.candidates) candidates = scenario::read_bus_stops(context);
    school.buses = prepare_buses(scenario, network, warnings);
    if (!spec.candidates) candidates = proposed_candidates(spec, school, network, threads);
    std::vector<network::StopSite> sites;
    sites.reserve(candidates.size());
    for (const BusStop& candidate : candidates) {
        sites.push_back({.at = candidate.label.at, .farthest_metres = scenario.max_snap_metres});
    }
    school.buses.roads->focus_on(school.buses.problem.sites, {}, sites);
    school.problem = {.buses = school.buses.problem,
                      .fare = spec.fare,
                      .cost_per_metre_walked = spec.cost_per_metre_walked,
                      .left_out_cost = spec.left_out_cost,
                      .longest_ride_seconds = spec.longest_ride_seconds};

    std::vector<Label> labels;
    labels.reserve(candidates.size());
    for (const BusStop& candidate : candidates) labels.push_back(candidate.label);
    const auto walks = walks_to(network, labels).from(school.homes.places, threads);

    // A candidate joins the problem when the first student turns out to reach it.
    StopAdder adder(scenario, school);
    std::vector<std::optional<int>> numbers(candidates.size());
    for (std::size_t home = 0; home < walks.size(); ++home) {
        model::Student student{school.homes.labels[home].id, {}};
        for (const network::Walk& walk : walks[home]) {
            std::optional<int>& number = numbers[walk.stop];
            if (!number) number = adder.add(candidates[walk.stop], !spec.candidates);
            if (*number != model::no_stop) student.walks.push_back({*number, walk.metres});
        }
        school.problem.students.push_back(std::move(student));
    }
    adder.warn(warnings);
    return school;
}

}  // namespace rahyab::build
