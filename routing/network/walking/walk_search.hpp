// A search outward from one point along the footways, which keeps to its side of a barred road.
#pragma once

#include <optional>
#include <vector>

#include "routing/network/walking/footways.hpp"

namespace rahyab::network {

/// One object serves many searches, but one thread.
class WalkSearch {
public:
    explicit WalkSearch(const Footways& footways);

    void search(const Doorstep& from, Crossing crossing, double most_metres);

    /// The segments that the last search entered, some of them several times.
    std::vector<int> segments() const;
    /// With the straight steps at both ends; nothing beyond the search's limit.
    std::optional<double> metres_to(const Doorstep& to) const;
    /// As long as metres_to() says, or empty.
    std::vector<LonLat> line_to(const Doorstep& to) const;

private:
    /// A walk along one side of an arc, from `offset` on.
    struct Stride {
        Arc arc = 0;
        bool on_left = false;
        double offset = 0;
        double metres = 0;   ///< Before it.
        double penalty = 0;  ///< For private ground on the way.
        int previous = -1;
    };

    struct Arrival {
        int stride = -1;
        double offset = 0;
        double metres = 0;
    };

    bool has_sides(int segment) const;
    std::vector<bool> sides_of(const Doorstep& door) const;
    double offset_on(Arc arc, const Projection& place) const;
    void go_on(int from);
    Arrival best_arrival(const Doorstep& to) const;

    const Footways& footways_;
    const Graph& graph_;
    Crossing crossing_ = Crossing::none;
    double most_metres_ = 0;
    LonLat origin_;
    int start_count_ = 0;  ///< The first strides start in mid-arc.
    std::vector<Stride> strides_;
    std::vector<int> best_stride_;  ///< By arc and side, of those that start at its tail.
    std::vector<std::pair<double, int>> queue_;
};

}  // namespace rahyab::network
