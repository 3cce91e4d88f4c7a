// Shares out the land around some points among their owners.
#pragma once

#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::spatial {

struct OwnedPoint {
    LonLat at;
    int owner = 0;
};

struct OwnedArea {
    std::vector<int> owners;  ///< Ascending. There are several where they have points at one spot.
    std::vector<Polygon> polygons;
};

/// Each piece of land goes to the owners of the nearest point, up to `margin_metres` outside the
/// points' convex hull. The areas do not overlap, and each point lies well inside its owner's.
std::vector<OwnedArea> nearest_areas(const std::vector<OwnedPoint>& points, double margin_metres);

}  // namespace rahyab::spatial
