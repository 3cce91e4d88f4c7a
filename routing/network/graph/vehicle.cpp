#include "routing/network/graph/vehicle.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::network {
namespace {

struct Habits {
    Size size;
    double top_kmh = 0;
    double share_of_car_speed = 1;
    double right_angle_seconds = 0;  ///< For a turn on the kerb's side.
    double u_turn_seconds = 0;
};

/// In the order of Profile.
constexpr std::array<Habits, profile_names.size()> habits{{
    {{2, 1.8F, 1.8F, 4.6F}, 130, 1, 4, 20},
    {{12, 3.4F, 2.5F, 8}, 85, 0.9, 6, 45},
    {{12, 3.2F, 2.5F, 10}, 90, 0.9, 6, 45},
    {{0, 0, 0, 0}, 5, 1, 0, 0},
}};

/// A car's usual speeds in the order of RoadClass, with the delays of light traffic.
constexpr std::array<double, road_class_names.size()> class_kmh{90, 70, 55, 45, 35, 25, 25, 10,
                                                                15, 12, 35, 8,  8,  8,  8,  2};
/// In the order of Surface.
constexpr std::array<double, 4> surface_kmh{no_limit, 30, 30, 20};

constexpr double share_of_limit = 0.8;
constexpr double link_share = 0.6;
constexpr double roundabout_kmh = 30;
constexpr double steps_kmh = 2;
constexpr double crossing_traffic_factor = 1.75;
constexpr float heaviest_axle_tonnes = 11.5F;

const Habits& habits_of(Profile profile) {
    return habits[static_cast<std::size_t>(profile)];
}

/// A high limit speeds up a main road only: nobody averages 40 km/h down a lane signed 50.
double car_kmh(const Way& way, double limit) {
    const double usual = class_kmh[static_cast<std::size_t>(way.road_class)];
    const bool is_main = way.road_class <= RoadClass::unclassified && !way.link;
    const double signed_kmh = share_of_limit * limit;
    if (is_main && std::isfinite(limit)) return std::min(signed_kmh, 1.5 * usual);
    return std::min(signed_kmh, way.link ? link_share * usual : usual);
}

}  // namespace

Vehicle usual_vehicle(Profile profile) {
    return {profile, habits_of(profile).size};
}

float size_of(const Vehicle& vehicle, Subject measure) {
    const Size& size = vehicle.size;
    if (measure == Subject::weight) return size.tonnes;
    if (measure == Subject::height) return size.height_m;
    if (measure == Subject::width) return size.width_m;
    if (measure == Subject::length) return size.length_m;
    return vehicle.axle_tonnes.value_or(std::min(size.tonnes * 2 / 3, heaviest_axle_tonnes));
}

double free_kmh(const Way& way, Profile profile, double limit_kmh) {
    const Habits& usual = habits_of(profile);
    if (profile == Profile::foot) {
        return way.road_class == RoadClass::steps ? steps_kmh : usual.top_kmh;
    }
    double kmh = car_kmh(way, limit_kmh);
    kmh = std::min(kmh, surface_kmh[static_cast<std::size_t>(way.surface)]);
    if (way.roundabout) kmh = std::min(kmh, roundabout_kmh);
    return std::min(kmh * usual.share_of_car_speed, usual.top_kmh);
}

double turn_seconds(Profile profile, DrivingSide side, double degrees) {
    const double right_angles = std::abs(degrees) / 90;
    const double seconds =
        habits_of(profile).right_angle_seconds * right_angles * std::min(right_angles, 1.0);
    const bool crosses_traffic = (degrees < 0) == (side == DrivingSide::right);
    return crosses_traffic ? seconds * crossing_traffic_factor : seconds;
}

double u_turn_seconds(Profile profile) {
    return habits_of(profile).u_turn_seconds;
}

}  // namespace rahyab::network
