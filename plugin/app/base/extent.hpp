// The box around some points.
#pragma once

#include <algorithm>
#include <span>

#include "geodata/base/geometry.hpp"

namespace rahyab::app {

/// There must be one point at least.
inline geodata::Box box_around(std::span<const geodata::Point> points) {
    const auto [west, east] = std::ranges::minmax(points, {}, &geodata::Point::lon);
    const auto [south, north] = std::ranges::minmax(points, {}, &geodata::Point::lat);
    return {west.lon, south.lat, east.lon, north.lat};
}

}  // namespace rahyab::app
