// Snaps stops to streets and makes a task of each visit and each split load.
#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "plugin/app/build/work.hpp"
#include "plugin/app/scenario/stops.hpp"

namespace rahyab::app {
namespace {

/// Where the vehicles that may serve a stop can stand.
struct Standing {
    std::vector<model::Mode> modes;
    std::vector<int> types;  ///< Those that have a street near enough.
    double metres_away = model::never;
    std::int64_t way_id = 0;
    bool wrong_side = false;
};

network::Side street_side(StopSide side, network::DrivingSide traffic) {
    if (side == StopSide::either) return network::Side::any;
    const bool keeps_left = traffic == network::DrivingSide::left;
    const bool is_kerb = side == StopSide::kerb || (side == StopSide::left) == keeps_left;
    return is_kerb ? network::Side::kerb : network::Side::offside;
}

/// Each kind of vehicle stops on the nearest street that it can use, so that adding a small van to
/// the fleet takes no stop away from the large trucks.
Standing find_standing(const Stop& stop, const Scenario& scenario, travel::StreetRoads& roads) {
    const network::Network& network = roads.network();
    const network::Side side = street_side(stop.rules.side, network.driving_side);
    Standing standing;
    std::vector<network::Endpoint> added;
    for (const int type : allowed_types(stop.rules.service, scenario)) {
        const auto snap = roads.snap(stop.at, std::span(&type, 1), side);
        if (!snap) continue;
        if (snap->place.metres_away < standing.metres_away) {
            standing.metres_away = snap->place.metres_away;
            standing.way_id = network.ways[network.segments[snap->place.segment].way].osm_id;
            standing.wrong_side = snap->wrong_side;
        }
        if (snap->place.metres_away > scenario.max_snap_metres) continue;
        standing.types.push_back(type);
        if (std::ranges::find(added, snap->positions) != added.end()) continue;
        added.push_back(snap->positions);
        for (const model::Place place : roads.add_places(*snap)) {
            standing.modes.push_back({place, place});
        }
    }
    return standing;
}

UnservedWork too_far(const Stop& stop, const Label& label, const TableContext& context) {
    UnservedWork work{label, "too_far", "", stop.rules.skip_cost < model::never};
    if (label.snap_metres == model::never) {
        work.label.snap_metres = 0;
        work.reason = "The map has no street where its vehicles can stop";
        return work;
    }
    work.reason = fmt::format(
        "{} from the nearest street where a vehicle can stop (max_snap_m is "
        "{}){}",
        distance_text(label.snap_metres), context.scenario.max_snap_metres,
        context.map.contains(stop.at) ? "" : "; it lies outside the map");
    return work;
}

void add_visits(const Stop& stop, const WorkItem& whole, const Standing& standing,
                const Scenario& scenario, Work& work) {
    const double visit_share = 1.0 / stop.visits.size();
    const bool may_split = stop.rules.split && stop.items.empty();
    const std::vector<double> shares = model::load_shares(
        may_split ? loads_needed(scaled(whole.demand, visit_share), standing.types, scenario) : 1);

    const std::size_t first = work.items.size();
    for (std::size_t visit = 0; visit < stop.visits.size(); ++visit) {
        for (std::size_t load = 0; load < shares.size(); ++load) {
            WorkItem item = whole;
            item.demand = scaled(whole.demand, visit_share * shares[load]);
            item.task.skip_cost *= visit_share * shares[load];
            item.task.window = stop.visits[visit].window;
            if (visit > 0) {
                item.task.follows = static_cast<int>(work.items.size() - shares.size());
                item.task.least_gap_seconds = stop.visits[visit].gap_seconds;
            }
            item.label.visit = static_cast<int>(work.items.size() - first) + 1;
            item.label.visits = static_cast<int>(stop.visits.size() * shares.size());
            work.items.push_back(std::move(item));
        }
    }
}

model::Task whole_task(const Stop& stop, const Standing& standing, const Scenario& scenario,
                       const travel::StreetRoads& roads) {
    const bool suits_all = standing.types.size() == scenario.vehicles.size();
    return {.id = stop.id,
            .point = roads.point(stop.at),
            .modes = standing.modes,
            .service_seconds = stop.rules.service_seconds,
            .vehicle_types = suits_all ? stop.rules.service.vehicle_types : standing.types,
            .skip_cost = stop.rules.skip_cost,
            .priority = stop.rules.service.priority,
            .items = stop.items};
}

}  // namespace

void add_stop_tasks(const TableContext& context, travel::StreetRoads& roads, Work& work) {
    const Scenario& scenario = context.scenario;
    const std::vector<Stop> stops = read_stops(context);
    Names across_the_street;
    for (const Stop& stop : stops) {
        show_progress(static_cast<double>(&stop - stops.data()) / stops.size(), "placing stops");
        const int days = days_gathered(stop.rules.service, scenario);
        if (days == 0) {
            work.not_due.push_back(stop.id);
            continue;
        }
        const Standing standing = find_standing(stop, scenario, roads);
        const Label label{.id = stop.id,
                          .name = stop.name,
                          .position = stop.at,
                          .snap_metres = standing.metres_away,
                          .way_id = standing.way_id,
                          .item_names = stop.item_names};
        if (standing.modes.empty()) {
            work.left_out.push_back(too_far(stop, label, context));
            continue;
        }
        if (standing.wrong_side) across_the_street.push_back(stop.id);
        const WorkItem whole{whole_task(stop, standing, scenario, roads), label,
                             scaled(stop.demand, days)};
        add_visits(stop, whole, standing, scenario, work);
        refuse_too_many_tasks(work.items.size(), to_utf8(scenario.file));
    }
    if (across_the_street.empty()) return;
    context.warnings.add(fmt::format(
        "{} cannot be passed on the side asked for, as on a one-way street, and will be served "
        "from the other: {}",
        counted(across_the_street.size(), "stop"), list_words(across_the_street)));
}

}  // namespace rahyab::app
