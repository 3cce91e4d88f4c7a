// Puts points onto streets where a vehicle may stop, and from which it can arrive and leave.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/network/graph/graph.hpp"

namespace rahyab::network {

/// The point of a segment that is nearest to some other point.
struct Projection {
    int segment = 0;
    double offset = 0;  ///< In the way's direction.
    LonLat at;
    double metres_away = 0;
    double bearing = 0;    ///< Of the way there.
    bool on_left = false;  ///< Where the other point lies, looking along the way.
};

Projection project(const Network& network, int segment, LonLat point);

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

class SegmentIndex {
public:
    explicit SegmentIndex(std::shared_ptr<const Network> network);
    ~SegmentIndex();

    /// Every segment within `metres`, or those that `accept` takes, the nearest first.
    std::vector<Projection> within(LonLat point, double metres,
                                   const std::function<bool(int)>& accept = {}) const;

    /// The nearest segment that `accept` takes, however far.
    std::optional<Projection> nearest(LonLat point, const std::function<bool(int)>& accept) const;

private:
    struct Tree;
    std::vector<int> candidates(LonLat point, double metres) const;

    std::shared_ptr<const Network> network_;
    std::unique_ptr<Tree> tree_;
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
