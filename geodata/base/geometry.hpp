// The one point and box, and flat shapes, in WGS 84 degrees.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace rahyab {

struct LonLat {
    double lon = 0;
    double lat = 0;

    bool operator==(const LonLat&) const = default;
};

using Line = std::vector<LonLat>;
/// The outer ring, then the holes. Each ring ends where it starts.
using Polygon = std::vector<Line>;

/// The parts of one feature. A simple feature has one part; curves arrive as lines, heights are
/// dropped.
struct Geometry {
    std::vector<LonLat> points = {};
    std::vector<Line> lines = {};
    std::vector<Polygon> polygons = {};

    bool empty() const { return points.empty() && lines.empty() && polygons.empty(); }
};

enum class Shape { none, point, line, polygon };

/// As it is made, it holds nothing.
struct BoundingBox {
    double west = 180;
    double south = 90;
    double east = -180;
    double north = -90;

    void include(std::span<const LonLat> points) {
        for (const auto [lon, lat] : points) {
            *this = {std::min(west, lon), std::min(south, lat), std::max(east, lon),
                     std::max(north, lat)};
        }
    }
    bool empty() const { return west > east; }
    bool contains(LonLat point) const {
        return west <= point.lon && point.lon <= east && south <= point.lat && point.lat <= north;
    }
    LonLat middle() const { return {(west + east) / 2, (south + north) / 2}; }
    bool operator==(const BoundingBox&) const = default;
};

inline BoundingBox box_around(std::span<const LonLat> points) {
    BoundingBox box;
    box.include(points);
    return box;
}

}  // namespace rahyab
