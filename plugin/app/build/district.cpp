#include "plugin/app/build/district.hpp"

#include <algorithm>

namespace rahyab::app {
namespace {

geodata::Box box_of(const geodata::Polygon& polygon) {
    geodata::Box box{180, 90, -180, -90};
    for (const geodata::Line& ring : polygon) {
        for (const auto [lon, lat] : ring) {
            box = {std::min(box.west, lon), std::min(box.south, lat), std::max(box.east, lon),
                   std::max(box.north, lat)};
        }
    }
    return box;
}

/// Whether a ray to the east crosses the rings an odd number of times.
bool encloses(const geodata::Polygon& polygon, geodata::Point point) {
    bool inside = false;
    for (const geodata::Line& ring : polygon) {
        for (std::size_t vertex = 1; vertex < ring.size(); ++vertex) {
            const geodata::Point from = ring[vertex - 1];
            const geodata::Point to = ring[vertex];
            if ((from.lat > point.lat) == (to.lat > point.lat)) continue;
            const double share = (point.lat - from.lat) / (to.lat - from.lat);
            if (point.lon < from.lon + share * (to.lon - from.lon)) inside = !inside;
        }
    }
    return inside;
}

}  // namespace

District::District(std::vector<geodata::Polygon> polygons) : polygons_(std::move(polygons)) {
    for (const geodata::Polygon& polygon : polygons_) boxes_.push_back(box_of(polygon));
}

bool District::contains(geodata::Point point) const {
    for (std::size_t index = 0; index < polygons_.size(); ++index) {
        if (boxes_[index].contains(point) && encloses(polygons_[index], point)) return true;
    }
    return false;
}

}  // namespace rahyab::app
