#include "routing/network/matching/snap.hpp"

#include <algorithm>

namespace rahyab::network {
namespace {

/// Nearer than this to a junction, or to a street's centre line, counts as on it.
constexpr double on_it_m = 0.25;
/// A street that is up to this much farther away is taken in place of an expressway.
constexpr double off_expressway_m = 100;

Endpoint positions_on(Graphs graphs, const Projection& place, bool backward) {
    const Directed street = directed(place.segment, backward);
    const double offset = backward ? graphs.front()->metres(street) - place.offset : place.offset;
    Endpoint positions;
    for (const Arc arc : shared_arcs(graphs, street)) positions.push_back({arc, offset});
    return positions;
}

Snap both_ways(Graphs graphs, const Projection& place) {
    Endpoint both = positions_on(graphs, place, false);
    for (const Position position : positions_on(graphs, place, true)) both.push_back(position);
    return {place, both};
}

bool is_reached_along(Graphs graphs, Directed street) {
    return std::ranges::all_of(graphs, [&](const Graph* graph) {
        const auto is_connected = [&](Arc arc) { return graph->is_connected(arc); };
        return is_connected(street) || (graph->is_open(street) &&
                                        std::ranges::any_of(graph->arcs_of(street), is_connected));
    });
}

/// One with a pavement is an ordinary street to someone on foot.
bool is_expressway(const Graph& graph, int segment) {
    const Directed street = directed(segment, false);
    return graph.network().way(street).expressway &&
           (graph.vehicle().profile != Profile::foot || graph.access(street) != Access::open);
}

void add_junction(const Graph& graph, int junction, Endpoint& positions) {
    const auto add = [&](Directed street, double offset) {
        if (graph.access(street) != Access::open) return;
        for (const Arc arc : graph.arcs_of(street)) {
            if (graph.is_connected(arc)) positions.push_back({arc, offset});
        }
    };
    for (const Directed street : graph.leaving(junction)) {
        add(street, 0);
        add(reversed(street), graph.metres(street));
    }
}

}  // namespace

std::vector<Arc> shared_arcs(Graphs graphs, Directed street) {
    std::vector<Arc> arcs = graphs.front()->arcs_of(street);
    for (const Graph* graph : graphs) {
        if (std::ranges::none_of(arcs, [&](Arc arc) { return graph->is_connected(arc); })) {
            return {};
        }
    }
    std::erase_if(arcs, [&](Arc arc) {
        return std::ranges::none_of(graphs,
                                    [&](const Graph* graph) { return graph->is_connected(arc); });
    });
    return arcs;
}

bool is_reached(Graphs graphs, int segment) {
    return is_reached_along(graphs, directed(segment, false)) ||
           is_reached_along(graphs, directed(segment, true));
}

Snap snap_at(Graphs graphs, const Projection& place, Side side) {
    if (side == Side::any || place.metres_away < on_it_m) return both_ways(graphs, place);
    const bool keeps_left = graphs.front()->network().driving_side == DrivingSide::left;
    const bool wanted_on_left = (side == Side::kerb) == keeps_left;
    const bool backward = place.on_left != wanted_on_left;
    const Endpoint wanted = positions_on(graphs, place, backward);
    if (!wanted.empty()) return {place, wanted};
    return {place, positions_on(graphs, place, !backward), true};
}

std::optional<Snap> snap(const SegmentIndex& index, Graphs graphs, LonLat point, Side side) {
    const Graph& graph = *graphs.front();
    const auto suits = [&](int segment) {
        return !graph.network().way(directed(segment, false)).no_stopping &&
               is_reached(graphs, segment);
    };
    std::optional<Projection> place = index.nearest(point, suits);
    if (!place) return std::nullopt;
    if (is_expressway(graph, place->segment)) {
        const std::vector<Projection> others =
            index.within(point, place->metres_away + off_expressway_m,
                         [&](int other) { return !is_expressway(graph, other) && suits(other); });
        if (!others.empty()) place = others.front();
    }
    return snap_at(graphs, *place, side);
}

std::optional<Snap> snap_endpoint(const SegmentIndex& index, const Graph& graph, LonLat point) {
    const std::array graphs{&graph};
    std::optional<Snap> found = snap(index, graphs, point);
    for (const Projection& under : index.within(point, on_it_m)) {
        if (found && found->place.metres_away <= on_it_m) break;
        if (is_reached(graphs, under.segment)) found = both_ways(graphs, under);
    }
    if (!found) return found;
    const Segment& segment = graph.network().segments[found->place.segment];
    if (found->place.offset < on_it_m) {
        add_junction(graph, segment.from, found->positions);
    } else if (found->place.offset > segment.metres - on_it_m) {
        add_junction(graph, segment.to, found->positions);
    }
    return found;
}

}  // namespace rahyab::network
