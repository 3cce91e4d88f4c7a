// An area of any number of polygons, which tells the points inside from those outside.
#pragma once

#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::app {

/// Polygons may overlap or cross themselves, as hand-drawn ones do.
class District {
public:
    explicit District(std::vector<geodata::Polygon> polygons);

    bool contains(geodata::Point point) const;

private:
    std::vector<geodata::Polygon> polygons_;
    std::vector<geodata::Box> boxes_;  ///< One around each polygon.
};

}  // namespace rahyab::app
