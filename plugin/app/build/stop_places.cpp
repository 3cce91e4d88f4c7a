#include "plugin/app/build/stop_places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "geodata/base/language.hpp"
#include "plugin/app/build/tasks.hpp"
#include "routing/base/error.hpp"

namespace rahyab::build {
namespace {

using network::Subject;
using scenario::StopSide;
using scenario::Work;

network::Side street_side(StopSide side, network::DrivingSide traffic) {
    if (side == StopSide::either) return network::Side::any;
    const bool keeps_left = traffic == network::DrivingSide::left;
    const bool is_kerb = side == StopSide::kerb || (side == StopSide::left) == keeps_left;
    return is_kerb ? network::Side::kerb : network::Side::offside;
}

std::string way_text(const network::Way& way) {
    const std::string id = std::to_string(way.osm_id);
    return way.name.empty() ? tr("way {}", id) : tr("{} (way {})", local_name(way), id);
}

const network::Way& way_at(const network::Network& network, const network::Projection& place) {
    return network.way(network::directed(place.segment, false));
}

std::string rule_text(const network::Obstacle& obstacle) {
    const std::string limit = amount_text(obstacle.bar.limit);
    switch (obstacle.bar.subject) {
        case Subject::weight:
            return tr("a weight limit of {} t", limit);
        case Subject::axle_load:
            return tr("an axle load limit of {} t", limit);
        case Subject::height:
            return tr("a height limit of {} m", limit);
        case Subject::width:
            return tr("a width limit of {} m", limit);
        case Subject::length:
            return tr("a length limit of {} m", limit);
        case Subject::one_way:
            return tr("a one-way rule");
        case Subject::closure:
            return tr("a closure in the overrides");
        case Subject::access:
        case Subject::speed:
            break;
    }
    return obstacle.at_barrier ? tr("a barrier") : tr("a ban on this kind of vehicle");
}

std::string barred_text(const network::Standing& standing, const network::Graph& graph) {
    if (!standing.obstacle) return "";
    const network::Way& own = way_at(graph.network(), *standing.own_street);
    const bool is_own = &own == &graph.network().ways[standing.obstacle->way];
    const std::string obstacle = obstacle_text(*standing.obstacle, graph);
    return is_own ? tr("its street is barred by {}", obstacle)
                  : tr("its street, {}, is barred by {}", way_text(own), obstacle);
}

scenario::Reason why_no_place(const Work& stop, const network::Standing& standing,
                              const network::Graph& graph, const scenario::TableContext& context) {
    if (standing.obstacle) {
        return {"unreachable", tr("No vehicle can get there: {}", barred_text(standing, graph))};
    }
    if (!standing.nearest && stop.named_way) {
        throw InputError(tr("{}: the map has no street with way_id {}; mend or empty the cell",
                            stop.label.row, std::to_string(*stop.named_way)));
    }
    if (!standing.nearest)
        return {"too_far", tr("The map has no street where its vehicles can stop")};
    if (stop.named_way && standing.own_street) {
        return {"unreachable", tr("No legal way leads to its way_id, {}, and back",
                                  std::to_string(*stop.named_way))};
    }
    return {"too_far",
            tr("{} from {} (max_snap_m is {}){}", distance_text(standing.nearest->metres_away),
               stop.named_way ? tr("its way_id, {}", std::to_string(*stop.named_way))
                              : tr("the nearest street where a vehicle can stop"),
               context.scenario.max_snap_metres,
               context.map.contains(stop.label.at) ? "" : tr("; it lies outside the map"))};
}

/// The kinds of vehicle that are offered one snap.
struct Offer {
    const network::Snap* snap = nullptr;
    std::vector<int> types;
};

void add_modes(const std::vector<Offer>& offers, travel::StreetRoads& roads, StopPlaces& places) {
    for (const Offer& offer : offers) {
        for (const model::Place place : roads.add_places(*offer.snap)) {
            // A van that can drive up to the door must not stand where the truck has to.
            if (offer.types != places.types) roads.reserve(place, offer.types);
            places.modes.push_back({place, place});
        }
    }
    const auto metres = [](const Offer& offer) { return offer.snap->place.metres_away; };
    places.nearest = *std::ranges::min_element(offers, {}, metres)->snap;
}

}  // namespace

network::StopSite site_of(const Work& stop, const Job& job) {
    return {stop.label.at, street_side(stop.rules.side, job.roads->network().driving_side),
            job.scenario.max_snap_metres, stop.named_way};
}

StopPlaces place_stop(const Work& stop, const scenario::TableContext& context, Job& job) {
    travel::StreetRoads& roads = *job.roads;
    const network::StopSite site = site_of(stop, job);
    const std::vector<int> types = allowed_types(stop.rules, context.scenario);
    if (types.empty()) return {.reason = no_vehicle_reason()};
    StopPlaces places;
    std::map<const network::Graph*, network::Standing> standings;
    std::vector<Offer> offers;
    for (const int type : types) {
        const network::Graph& graph = roads.graph(type);
        if (!standings.contains(&graph)) standings[&graph] = roads.standing(site, type);
        const network::Standing& standing = standings[&graph];
        if (standing.obstacle) {
            places.barred.resize(job.scenario.vehicles.size());
            places.barred[type] = barred_text(standing, graph);
        }
        if (!standing.snaps.empty()) places.types.push_back(type);
        for (const network::Snap& snap : standing.snaps) {
            auto same = std::ranges::find(offers, snap.positions,
                                          [](const Offer& offer) { return offer.snap->positions; });
            if (same == offers.end()) same = offers.insert(same, {&snap});
            same->types.push_back(type);
        }
    }
    if (!offers.empty()) {
        add_modes(offers, roads, places);
        return places;
    }
    const auto distance = [&](int type) {
        const network::Standing& standing = standings[&roads.graph(type)];
        if (standing.obstacle) return 0.0;
        return standing.nearest ? standing.nearest->metres_away : model::never;
    };
    const network::Graph& closest = roads.graph(std::ranges::min(types, {}, distance));
    places.reason = why_no_place(stop, standings[&closest], closest, context);
    return places;
}

std::string obstacle_text(const network::Obstacle& obstacle, const network::Graph& graph) {
    const network::Way& way = graph.network().ways[obstacle.way];
    const network::Bar& bar = obstacle.bar;
    std::string text = way.bridge ? tr("{} on the bridge, {}", rule_text(obstacle), way_text(way))
                                  : tr("{} on {}", rule_text(obstacle), way_text(way));
    if (!bar.source.empty()) text += fmt::format(" [{}]", bar.source);
    if (bar.has_hours && !graph.phases().occasion().weekday) {
        text += tr("; with no day in [calendar], the hours of every weekday count");
    }
    return text;
}

}  // namespace rahyab::build
