// Points on the WGS 84 ellipsoid, and ground metres between them.
#pragma once

#include <cstdint>

#include "geodata/base/geometry.hpp"

namespace rahyab::network {

using rahyab::LonLat;

/// A stored point, in the ten-millionths of a degree that OpenStreetMap uses.
struct Coordinate {
    static constexpr double per_degree = 1e7;
    std::int32_t lon = 0;
    std::int32_t lat = 0;

    LonLat degrees() const { return {lon / per_degree, lat / per_degree}; }
    bool operator==(const Coordinate&) const = default;
};

Coordinate to_coordinate(LonLat point);

/// Metres in a degree of longitude and of latitude.
struct Scale {
    double east = 0;
    double north = 0;
};

Scale scale_at(double lat);

/// Uses the ellipsoid's curvature midway, which is good to 0.01% over 200 km.
double metres_between(LonLat from, LonLat to);

/// Degrees clockwise from north.
double bearing(LonLat from, LonLat to);

/// The change from one bearing to another, from -180 (left) to 180 (right).
double turn_angle(double from_bearing, double to_bearing);

LonLat interpolate(LonLat from, LonLat to, double share);

}  // namespace rahyab::network
