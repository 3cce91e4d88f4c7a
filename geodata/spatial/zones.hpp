// Which of several polygons a point lies in, and where a line crosses their borders.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::spatial {

/// Where shapes overlap the smallest counts, so a city centre may lie on top of its city. A hole
/// is no part of its shape. For one thread at a time.
class Zones {
public:
    explicit Zones(const std::vector<std::vector<Polygon>>& shapes);
    ~Zones();

    /// The shapes that were not valid, such as a ring that crosses itself, and have been mended.
    const std::vector<int>& mended() const { return mended_; }

    /// A point on a border is inside.
    std::optional<int> at(LonLat point) const;

    /// In no order. Where the line runs along a border, the vertices of that part.
    std::vector<LonLat> crossings(const Line& line) const;

private:
    struct Shapes;
    std::unique_ptr<Shapes> shapes_;
    std::vector<int> mended_;
};

}  // namespace rahyab::spatial
