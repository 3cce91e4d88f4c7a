#include "routing/network/store/geo.hpp"

#include <cmath>
#include <numbers>

namespace rahyab::network {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;
constexpr double equator_radius_m = 6'378'137;
constexpr double eccentricity_squared = 6.69437999014e-3;

/// The shorter way round, from -180 to 180.
double wrapped(double degrees) {
    return std::abs(degrees) <= 180 ? degrees : std::remainder(degrees, 360);
}

Scale metres_apart(LonLat from, LonLat to) {
    const Scale scale = scale_at((from.lat + to.lat) / 2);
    return {wrapped(to.lon - from.lon) * scale.east, (to.lat - from.lat) * scale.north};
}

}  // namespace

Coordinate to_coordinate(LonLat point) {
    return {static_cast<std::int32_t>(std::lround(point.lon * Coordinate::per_degree)),
            static_cast<std::int32_t>(std::lround(point.lat * Coordinate::per_degree))};
}

Scale scale_at(double lat) {
    const double cosine = std::cos(lat * radians_per_degree);
    const double flattening = 1 - eccentricity_squared * (1 - cosine * cosine);
    const double across = equator_radius_m / std::sqrt(flattening) * radians_per_degree;
    return {across * cosine, across * (1 - eccentricity_squared) / flattening};
}

double metres_between(LonLat from, LonLat to) {
    const Scale apart = metres_apart(from, to);
    return std::sqrt(apart.east * apart.east + apart.north * apart.north);
}

double bearing(LonLat from, LonLat to) {
    const Scale apart = metres_apart(from, to);
    const double degrees = std::atan2(apart.east, apart.north) / radians_per_degree;
    return degrees < 0 ? degrees + 360 : degrees;
}

double turn_angle(double from_bearing, double to_bearing) {
    return wrapped(to_bearing - from_bearing);
}

LonLat interpolate(LonLat from, LonLat to, double share) {
    return {from.lon + (to.lon - from.lon) * share, from.lat + (to.lat - from.lat) * share};
}

}  // namespace rahyab::network
