// The area that a connected web of streets serves.
#pragma once

#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::spatial {

/// All land within `metres` of the lines, which must hang together, and the blocks of up to 25 ha
/// that they enclose. For a region the width grows to a 1,000th of its size. Empty without lines.
Polygon area_around(const std::vector<Line>& lines, double metres);

}  // namespace rahyab::spatial
