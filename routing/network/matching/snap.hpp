// Puts points onto streets where a vehicle may stop, and from which it can arrive and leave.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/network/graph/graph.hpp"
#include "routing/network/matching/segment_index.hpp"

namespace rahyab::network {

/// Where the point should be when the vehicle stops.
enum class Side {
    any,
    kerb,     ///< On the side that traffic keeps to.
    offside,  ///< On the other.
};

struct Snap {
    Projection place;
    /// One for each direction that suits, and more inside a restriction over ways. Never empty.
    Endpoint positions;
    /// The street cannot be driven in the direction that the side asks for, so the other is given.
    bool wrong_side = false;
};

using Graphs = std::span<const Graph* const>;

/// The arcs of `street` on which some of the vehicles can arrive and leave; none unless each can.
std::vector<Arc> shared_arcs(Graphs graphs, Directed street);

/// Whether all the vehicles can arrive and leave in some direction of a segment.
bool is_reached(Graphs graphs, int segment);

/// The positions at a place, which must be on a segment that is reached.
Snap snap_at(Graphs graphs, const Projection& place, Side side);

/// The nearest place that suits all the vehicles, however far; nothing if no street does. An
/// expressway gives way to any other street nearby.
std::optional<Snap> snap(const SegmentIndex& index, Graphs graphs, LonLat point,
                         Side side = Side::any);

/// The same for an end of a single journey. That is no stop, so a point right on the centre line
/// of a motorway, tunnel or bridge stays there; and at a junction it may use any street.
std::optional<Snap> snap_endpoint(const SegmentIndex& index, const Graph& graph, LonLat point);

}  // namespace rahyab::network
