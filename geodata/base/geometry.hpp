// Flat shapes in WGS 84 degrees, as they are read from and written to layers.
#pragma once

#include <vector>

namespace rahyab::geodata {

struct Point {
    double lon = 0;
    double lat = 0;

    bool operator==(const Point&) const = default;
};

using Line = std::vector<Point>;
/// The outer ring, then the holes. Each ring ends where it starts.
using Polygon = std::vector<Line>;

/// The parts of one feature. A simple feature has one part; curves arrive as lines, heights are
/// dropped.
struct Geometry {
    std::vector<Point> points = {};
    std::vector<Line> lines = {};
    std::vector<Polygon> polygons = {};

    bool empty() const { return points.empty() && lines.empty() && polygons.empty(); }
};

enum class Shape { none, point, line, polygon };

struct Box {
    double west = 0;
    double south = 0;
    double east = 0;
    double north = 0;

    bool contains(Point point) const {
        return west <= point.lon && point.lon <= east && south <= point.lat && point.lat <= north;
    }
};

}  // namespace rahyab::geodata
