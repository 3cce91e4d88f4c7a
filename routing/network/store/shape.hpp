// The line and the heights of a directed segment. Offsets are metres from its tail.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

struct ShapePoint {
    LonLat at;
    double offset = 0;
};

/// The points at both offsets and every vertex between them.
std::vector<ShapePoint> shape(const Network& network, Directed street, double from, double to);

/// The whole segment's line.
std::vector<LonLat> line_of(const Network& network, Directed street);

LonLat point_at(const Network& network, Directed street, double offset);
std::optional<double> height_at(const Network& network, Directed street, double offset);

/// The bearing over the first few metres, which a kink right at the junction cannot mislead.
double start_bearing(const Network& network, Directed street);

/// The change of direction from the end of one street into the next: -180 (left) to 180 (right).
double angle_between(const Network& network, Directed from, Directed to);

/// Calls `visit(from, to, grade)` for each even slope between two offsets. The grade is the rise
/// over the run, and 0 where heights are unknown.
template <typename Visit>
void for_each_slope(const Network& network, Directed street, double from, double to, Visit visit) {
    if (to <= from) return;
    const Segment& segment = network.segment(street);
    const std::span<const float> heights = network.heights_of(segment);
    const int slopes = segment.height_count - 1;
    if (slopes < 1) {
        visit(from, to, 0.0);
        return;
    }
    const double run = segment.metres / slopes;
    for (int slope = std::min(static_cast<int>(from / run), slopes - 1); from < to; ++slope) {
        const double end = slope == slopes - 1 ? to : std::min(to, (slope + 1) * run);
        const double rise = is_backward(street)
                                ? heights[slopes - slope - 1] - heights[slopes - slope]
                                : heights[slope + 1] - heights[slope];
        if (end > from) visit(from, end, rise / run);
        from = std::max(from, end);
    }
}

struct Relief {
    double climb = 0;
    double descent = 0;
    double steepest = 0;  ///< The grade farthest from level, with its sign.
};

Relief relief(const Network& network, Directed street, double from, double to);

}  // namespace rahyab::network
