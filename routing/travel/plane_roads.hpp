// Travel in a straight line, as the public benchmarks define it.
#pragma once

#include <vector>

#include "routing/travel/uniform_roads.hpp"

namespace rahyab::travel {

enum class Rounding { exact, nearest_integer, down_to_tenths };

/// A place is an index into the points.
class PlaneRoads : public UniformRoads<PlaneRoads> {
public:
    PlaneRoads(std::vector<model::Point> points, Rounding rounding);

    double distance(model::Place from, model::Place to) const;

private:
    std::vector<model::Point> points_;
    Rounding rounding_;
};

}  // namespace rahyab::travel
