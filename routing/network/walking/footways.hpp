// The streets as a child may walk them: expressways are walls, and a main road has two sides.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "routing/network/graph/graph.hpp"
#include "routing/network/matching/segment_index.hpp"

namespace rahyab::network {

/// Motorways and trunk roads, with their slip roads.
bool is_fast_road(const Way& way);
/// Primary and secondary roads.
bool is_main_road(const Way& way);

/// Whether a walk may cross main roads. None crosses or follows a fast road.
enum class Crossing { none, main_roads };

/// Where a point joins the footways, by a straight step.
struct Doorstep {
    LonLat at;
    Projection place;
    bool is_on_both_sides = false;  ///< Of a main road.
};

class Footways {
public:
    Footways(const std::shared_ptr<const Network>& network,
             std::shared_ptr<const SegmentIndex> index);

    const Graph& graph() const { return graph_; }
    const Network& network() const { return graph_.network(); }
    const SegmentIndex& index() const { return *index_; }

    bool is_walkable(Arc arc) const { return walkable_[arc]; }
    /// The nearest way that is reached without crossing a barred road; nothing if none is near.
    std::optional<Doorstep> doorstep(LonLat at, Crossing crossing) const;
    /// Whether a straight step crosses a barred road.
    bool is_barred(LonLat from, LonLat to, Crossing crossing) const;

    /// The barred roads cut each junction into corners. This is the one at which a street starts,
    /// on the left or the right of its way; `no_corner` if nobody may pass the junction.
    int corner(Directed street, bool on_left, Crossing crossing) const {
        return corners_[slot(street, on_left, crossing)];
    }
    static constexpr int no_corner = -1;

private:
    static std::size_t slot(Directed street, bool on_left, Crossing crossing) {
        return 4 * static_cast<std::size_t>(street) + (on_left ? 2 : 0) +
               (crossing == Crossing::none ? 1 : 0);
    }
    void find_corners(int junction, Crossing crossing);

    Graph graph_;
    std::shared_ptr<const SegmentIndex> index_;
    std::vector<bool> walkable_;  ///< By arc.
    std::vector<signed char> corners_;
};

}  // namespace rahyab::network
