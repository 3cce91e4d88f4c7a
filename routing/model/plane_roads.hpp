// Travel in a straight line, as the public benchmarks define it.
#pragma once

#include <vector>

#include "routing/model/uniform_roads.hpp"

namespace rahyab::model {

enum class Rounding { exact, nearest_integer, down_to_tenths };

/// A place is an index into the points.
class PlaneRoads : public UniformRoads<PlaneRoads> {
public:
    PlaneRoads(std::vector<Point> points, Rounding rounding);

    double distance(Place from, Place to) const;

private:
    std::vector<Point> points_;
    Rounding rounding_;
};

}  // namespace rahyab::model
