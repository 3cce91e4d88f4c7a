#include "plugin/app/build/school/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/school/buses.hpp"
#include "routing/network/walking/proposed_stops.hpp"

namespace rahyab::build {
namespace {

std::string door_id(const scenario::Pupil& pupil) {
    return "door-" + pupil.label.id;
}

std::vector<network::ProposedStop> proposals_for(const SchoolCase& school, int number,
                                                 int threads) {
    // A school's tables grow with the square of its stops.
    constexpr std::size_t for_a_district = 4000;
    const scenario::StudentsSpec& spec = school.spec();
    std::vector<network::Home> homes;
    for (std::size_t student = 0; student < school.homes.pupils.size(); ++student) {
        const scenario::Pupil& pupil = school.homes.pupils[student];
        if (pupil.school == number && !pupil.is_door_to_door && !must_walk(school, student))
            homes.push_back({pupil.label.at, pupil.longest_walk_metres});
    }
    std::vector<const network::Graph*> buses;
    for (const network::Graph* graph : graphs_of(school.buses)) {
        if (std::ranges::count(buses, graph) == 0) buses.push_back(graph);
    }
    const std::size_t enough =
        std::clamp<std::size_t>(for_a_district / spec.schools.size(), 200, 1000);
    const bool may_cross = spec.crossing == scenario::MainRoadCrossing::freely;
    return propose_stops(*school.footways, buses, homes, {spec.stop_spacing_metres, enough},
                         may_cross ? network::Crossing::main_roads : network::Crossing::none,
                         threads);
}

/// Gives the proposal at the stop's place its id, or else adds the stop.
void adopt_stop(const SchoolLayers::Stop& stop, SchoolCase& school) {
    constexpr double same_place_metres = 0.1;
    int number = Candidate::any_school;
    for (int other = 0; other < std::ssize(school.spec().schools); ++other) {
        if (school.school_id(other) == stop.school) number = other;
    }
    const auto is_it = [&](const Candidate& one) {
        return one.stop.label.id.empty() &&
               (number == Candidate::any_school || one.school == number) &&
               network::metres_between(one.stop.label.at, stop.label.at) < same_place_metres;
    };
    if (const auto same = std::ranges::find_if(school.candidates, is_it);
        same != school.candidates.end()) {
        same->stop.label.id = stop.label.id;
        return;
    }
    Candidate& added = school.candidates.emplace_back(
        Candidate{school.spec().usual_stop, Candidate::Origin::given, number});
    added.stop.label = stop.label;
    added.stop.needs_kerb = stop.needs_kerb;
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

/// A street that suits all of the stop's buses wins if it is about as near as any. Otherwise only
/// those are left that can use the nearest.
std::optional<network::Snap> snap_for_some(const Job& buses, scenario::BusStop& stop) {
    constexpr double about_as_near_metres = 15;
    const network::Side side = stop.needs_kerb ? network::Side::kerb : network::Side::any;
    const auto snap_for = [&](std::span<const int> types) {
        return buses.roads->snap(stop.label.at, types, side);
    };
    std::optional<network::Snap> common = snap_for(stop.vehicle_types);
    if (common && common->place.metres_away <= about_as_near_metres && !common->wrong_side)
        return common;

    std::map<const network::Graph*, std::vector<int>> by_size;
    for (int type = 0; type < std::ssize(buses.problem.vehicle_types); ++type) {
        const bool is_allowed =
            stop.vehicle_types.empty() || std::ranges::count(stop.vehicle_types, type) > 0;
        if (is_allowed && buses.problem.vehicle_types[type].count > 0)
            by_size[&buses.roads->graph(type)].push_back(type);
    }
    std::vector<int> nearest_types;
    std::pair<double, bool> least{model::never, true};
    for (const auto& [graph, types] : by_size) {
        const std::optional<network::Snap> own = snap_for(types);
        if (!own) continue;
        const std::pair fit{own->place.metres_away, own->wrong_side};
        if (fit < least) nearest_types.clear();
        least = std::min(least, fit);
        if (fit == least) nearest_types.insert(nearest_types.end(), types.begin(), types.end());
    }
    if (nearest_types.empty() ||
        (common && common->place.metres_away <= least.first + about_as_near_metres &&
         (!common->wrong_side || least.second))) {
        return common;
    }
    std::ranges::sort(nearest_types);
    stop.vehicle_types = nearest_types;
    return snap_for(nearest_types);
}

void place(Candidate& candidate, SchoolCase& school) {
    travel::StreetRoads& roads = *school.buses.roads;
    scenario::Label& label = candidate.stop.label;
    candidate.goal = {label.at, !candidate.stop.needs_kerb};
    std::vector<int>& types = candidate.stop.vehicle_types;
    const auto is_idle = [&](int type) {
        return type >= std::ssize(school.buses.problem.vehicle_types);
    };
    if (std::erase_if(types, is_idle) > 0 && types.empty()) return;
    const std::optional<network::Snap> snap = snap_for_some(school.buses, candidate.stop);
    if (!snap || snap->place.metres_away > school.buses.scenario.max_snap_metres) return;
    candidate.is_cut_off =
        school.footways->is_barred(label.at, snap->place.at, network::Crossing::main_roads);
    if (candidate.is_cut_off) return;
    note_snap(*snap, school.buses, label);
    candidate.modes = one_mode_each_way(*snap, roads);
    const model::Place first = candidate.modes.front().entry;
    const network::Way& way = roads.network().way(roads.street(first));
    if (candidate.origin == Candidate::Origin::proposed) label.name = way.name;
    candidate.is_on_wrong_side = snap->wrong_side;
    // Nobody is to cross a main road unnoticed, so the walks lead to the bus's door.
    if (snap->wrong_side && is_main_road(way) && candidate.origin != Candidate::Origin::door &&
        school.spec().crossing != scenario::MainRoadCrossing::freely) {
        candidate.goal.at =
            kerb_at(roads.network(), roads.street(first), roads.position(first).offset);
    }
}

}  // namespace

bool must_walk(const SchoolCase& school, std::size_t student) {
    const scenario::Pupil& pupil = school.homes.pupils[student];
    return !pupil.is_door_to_door &&
           school.problem.students[student].metres_to_school <=
               school.spec().schools[pupil.school].walk_to_school_metres.value_or(-1);
}

void propose_candidates(SchoolCase& school, const SchoolLayers& earlier, int threads) {
    const scenario::StudentsSpec& spec = school.spec();
    for (int number = 0; number < std::ssize(spec.schools); ++number) {
        for (const network::ProposedStop& proposal : proposals_for(school, number, threads)) {
            Candidate& candidate = school.candidates.emplace_back(
                Candidate{spec.usual_stop, Candidate::Origin::proposed, number});
            candidate.stop.label.at = proposal.at;
            candidate.stop.needs_kerb = proposal.is_on_kerb;
        }
    }
    std::set<std::string> taken;
    for (const scenario::Pupil& pupil : school.homes.pupils) {
        if (pupil.is_door_to_door) taken.insert(door_id(pupil));
    }
    for (const SchoolLayers::Stop& stop : earlier.stops) {
        if (taken.insert(stop.label.id).second) adopt_stop(stop, school);
    }
    std::size_t number = 0;
    for (Candidate& candidate : school.candidates) {
        while (candidate.stop.label.id.empty()) {
            const std::string id = fmt::format("stop-{}", ++number);
            if (!taken.contains(id)) candidate.stop.label.id = id;
        }
    }
}

std::vector<int> add_doors(SchoolCase& school) {
    std::vector<int> doors;
    std::map<std::tuple<double, double, int, std::vector<int>>, int> known;
    for (const scenario::Pupil& pupil : school.homes.pupils) {
        doors.push_back(-1);
        if (!pupil.is_door_to_door) continue;
        const scenario::Label& home = pupil.label;
        const auto [door, is_new] =
            known.try_emplace({home.at.lon, home.at.lat, pupil.school, pupil.vehicle_types},
                              static_cast<int>(school.candidates.size()));
        doors.back() = door->second;
        if (is_new) {
            school.candidates.push_back({{.label = {door_id(pupil), home.name, home.at},
                                          .opening_cost = school.spec().usual_stop.opening_cost,
                                          .standing_seconds = 0,
                                          .vehicle_types = pupil.vehicle_types},
                                         Candidate::Origin::door,
                                         pupil.school});
        }
        double& seconds = school.candidates[door->second].stop.standing_seconds;
        seconds = std::max(seconds, pupil.door_seconds);
    }
    return doors;
}

void place_candidates(SchoolCase& school) {
    focus_on_candidates(school, *school.buses.roads);
    for (Candidate& candidate : school.candidates) place(candidate, school);
}

}  // namespace rahyab::build
