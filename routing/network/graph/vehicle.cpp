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

const Habits& habits_of(Profile profile) {
    return habits[static_cast<std::size_t>(profile)];
}

bool fits(const Size& size, const Size& limits) {
    return size.tonnes <= limits.tonnes && size.height_m <= limits.height_m &&
           size.width_m <= limits.width_m && size.length_m <= limits.length_m;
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

Access access_to(const Network& network, Directed street, const Vehicle& vehicle) {
    const Way& way = network.way(street);
    if ((network.segment(street).closed_to & bit(vehicle.profile)) != 0) return Access::closed;
    if (!fits(vehicle.size, way.limits)) return Access::closed;
    return way.access[is_backward(street) ? 1 : 0][static_cast<std::size_t>(vehicle.profile)];
}

Access access_through(const Network& network, int junction, const Vehicle& vehicle) {
    const int index = network.junctions[junction].barrier;
    if (index < 0) return Access::open;
    const Barrier& barrier = network.barriers[index];
    if (!fits(vehicle.size, barrier.limits)) return Access::closed;
    return barrier.access[static_cast<std::size_t>(vehicle.profile)];
}

double limit_kmh(const Network& network, Directed street, Profile profile) {
    const Way& way = network.way(street);
    const float limit = way.limit_kmh[is_backward(street) ? 1 : 0];
    return profile == Profile::truck ? std::min(limit, way.truck_limit_kmh) : limit;
}

double free_kmh(const Network& network, Directed street, Profile profile) {
    const float set = network.segment(street).set_kmh[static_cast<std::size_t>(profile)];
    if (set > 0) return set;
    const Way& way = network.way(street);
    const Habits& usual = habits_of(profile);
    if (profile == Profile::foot) {
        return way.road_class == RoadClass::steps ? steps_kmh : usual.top_kmh;
    }
    double kmh = car_kmh(way, limit_kmh(network, street, profile));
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
