#include "routing/travel/plane_roads.hpp"

#include <cmath>
#include <utility>

namespace rahyab::travel {

PlaneRoads::PlaneRoads(std::vector<model::Point> points, Rounding rounding)
    : points_(std::move(points)), rounding_(rounding) {}

double PlaneRoads::distance(model::Place from, model::Place to) const {
    const double east = points_[to].x - points_[from].x;
    const double north = points_[to].y - points_[from].y;
    const double exact = std::sqrt(east * east + north * north);
    if (rounding_ == Rounding::nearest_integer) return std::floor(exact + 0.5);
    if (rounding_ == Rounding::down_to_tenths) return std::floor(exact * 10) / 10;
    return exact;
}

}  // namespace rahyab::travel
