#include "routing/network/walking/footways.hpp"

#include <algorithm>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

/// A point nearer than this to a road's centre line is on neither side of it.
constexpr double on_centre_line_m = 0.25;

bool bars(const Way& way, Crossing crossing) {
    return is_fast_road(way) || (crossing == Crossing::none && is_main_road(way));
}

/// Above 0 for a point on the left of the line.
double side_of(LonLat from, LonLat to, LonLat point) {
    return (to.lon - from.lon) * (point.lat - from.lat) -
           (to.lat - from.lat) * (point.lon - from.lon);
}

bool cut_each_other(LonLat from, LonLat to, LonLat first, LonLat second) {
    return (side_of(from, to, first) > 0) != (side_of(from, to, second) > 0) &&
           (side_of(first, second, from) > 0) != (side_of(first, second, to) > 0);
}

}  // namespace

bool is_fast_road(const Way& way) {
    // Only a motor road forbids stopping without being a tunnel or a bridge.
    const bool is_motor_road = way.no_stopping && !way.tunnel && !way.bridge;
    return way.road_class <= RoadClass::trunk || way.expressway || is_motor_road;
}

bool is_main_road(const Way& way) {
    return way.road_class == RoadClass::primary || way.road_class == RoadClass::secondary;
}

Footways::Footways(const std::shared_ptr<const Network>& network,
                   std::shared_ptr<const SegmentIndex> index)
    : graph_(network, usual_vehicle(Profile::foot)),
      index_(std::move(index)),
      corners_(8 * network->segments.size()) {
    for (Arc arc = 0; arc < graph_.arc_count(); ++arc)
        walkable_.push_back(graph_.is_open(arc) && !is_fast_road(network->way(graph_.street(arc))));
    for (int junction = 0; junction < std::ssize(network->junctions); ++junction) {
        find_corners(junction, Crossing::none);
        find_corners(junction, Crossing::main_roads);
    }
}

void Footways::find_corners(int junction, Crossing crossing) {
    const Network& map = network();
    std::vector<double> walls;  // The bearings of the barred roads.
    int fast_roads = 0;
    for (const Directed street : graph_.leaving(junction)) {
        if (bars(map.way(street), crossing)) walls.push_back(start_bearing(map, street));
        fast_roads += is_fast_road(map.way(street)) ? 1 : 0;
    }
    if (walls.empty()) return;
    std::ranges::sort(walls);
    for (const Directed street : graph_.leaving(junction)) {
        const double bearing = start_bearing(map, street);
        for (const bool on_left : {false, true}) {
            // Bearings rise clockwise, so the corner on a wall's own right comes after it.
            const auto next_wall = on_left == is_backward(street) && bars(map.way(street), crossing)
                                       ? std::ranges::upper_bound(walls, bearing)
                                       : std::ranges::lower_bound(walls, bearing);
            // Where a fast road ends, a walk would pass across its mouth.
            corners_[slot(street, on_left, crossing)] = static_cast<signed char>(
                fast_roads == 1 ? no_corner : (next_wall - walls.begin()) % std::ssize(walls));
        }
    }
}

bool Footways::is_barred(LonLat from, LonLat to, Crossing crossing) const {
    const double metres = metres_between(from, to);
    if (metres <= 2 * on_centre_line_m) return false;
    // A step may start or end on a road.
    const LonLat first = interpolate(from, to, on_centre_line_m / metres);
    const LonLat last = interpolate(to, from, on_centre_line_m / metres);
    const auto is_wall = [&](int segment) {
        const Way& way = network().way(directed(segment, false));
        return bars(way, crossing) && !way.tunnel && !way.bridge;
    };
    for (const Projection& wall : index_->within(interpolate(from, to, 0.5), metres / 2, is_wall)) {
        const std::vector<LonLat> line = line_of(network(), directed(wall.segment, false));
        for (std::size_t at = 1; at < line.size(); ++at) {
            if (cut_each_other(first, last, line[at - 1], line[at])) return true;
        }
    }
    return false;
}

std::optional<Doorstep> Footways::doorstep(LonLat at, Crossing crossing) const {
    constexpr double farthest_detour_m = 200;
    const auto suits = [&](int segment) {
        const Directed street = directed(segment, false);
        const auto leads_on = [&](Arc arc) { return is_walkable(arc) && graph_.is_connected(arc); };
        return !network().way(street).no_stopping &&
               (leads_on(street) || leads_on(reversed(street)));
    };
    const auto step_to = [&](const Projection& place) {
        return Doorstep{at, place, place.metres_away < on_centre_line_m};
    };
    const std::optional<Projection> nearest = index_->nearest(at, suits);
    if (!nearest) return std::nullopt;
    if (!is_barred(at, nearest->at, crossing)) return step_to(*nearest);
    for (const Projection& place :
         index_->within(at, nearest->metres_away + farthest_detour_m, suits)) {
        if (!is_barred(at, place.at, crossing)) return step_to(place);
    }
    return std::nullopt;
}

}  // namespace rahyab::network
