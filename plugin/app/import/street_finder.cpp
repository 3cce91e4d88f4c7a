#include "plugin/app/import/street_finder.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/spatial/zones.hpp"
#include "osm/tags.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::importer {
namespace {

using network::Directed;
using network::Profiles;

constexpr double step_m = 3;
constexpr double parallel_degrees = 30;

}  // namespace

StreetFinder::StreetFinder(const network::Network& network)
    : network_(network), index_({std::shared_ptr<void>(), &network}) {
    for (int segment = 0; segment < std::ssize(network.segments); ++segment) {
        const Directed street = network::directed(segment, false);
        by_way_[network.way(street).osm_id].push_back(street);
    }
}

std::vector<Directed> StreetFinder::of_way(double id) const {
    const auto found = std::abs(id) < 1e18 ? by_way_.find(std::llround(id)) : by_way_.end();
    return found == by_way_.end() ? std::vector<Directed>{} : found->second;
}

std::vector<Directed> StreetFinder::under(const Geometry& geometry, Profiles profiles) const {
    std::vector<Directed> streets;
    for (const LonLat point : geometry.points) {
        if (const auto near = nearest(point, profiles)) streets.push_back(*near);
    }
    for (const Line& line : geometry.lines) add_along(line, profiles, streets);
    if (geometry.polygons.empty()) return streets;
    const spatial::Zones area({geometry.polygons});
    for (int segment = 0; segment < std::ssize(network_.segments); ++segment) {
        const Directed street = network::directed(segment, false);
        const LonLat middle = point_at(network_, street, network_.segment(street).metres / 2);
        if (area.at(middle)) streets.push_back(street);
    }
    return streets;
}

std::optional<Directed> StreetFinder::nearest(LonLat point, Profiles profiles,
                                              std::optional<double> bearing) const {
    for (const network::Projection& near : index_.within(point, reach_m)) {
        const double angle =
            std::abs(network::turn_angle(bearing.value_or(near.bearing), near.bearing));
        const Directed street = network::directed(near.segment, angle > 90);
        if (std::min(angle, 180 - angle) < parallel_degrees &&
            osm::is_open_to_some(network_.way(street), profiles)) {
            return street;
        }
    }
    return std::nullopt;
}

/// A segment counts if the line follows half of it, or lies half on it.
void StreetFinder::add_along(const Line& line, Profiles profiles,
                             std::vector<Directed>& streets) const {
    std::map<Directed, double> followed;
    double length = 0;
    for (std::size_t end = 1; end < line.size(); ++end) {
        const LonLat from = line[end - 1];
        const LonLat to = line[end];
        const double metres = network::metres_between(from, to);
        const int steps = static_cast<int>(std::ceil(metres / step_m));
        for (int step = 0; step < steps; ++step) {
            const LonLat at = network::interpolate(from, to, (step + 0.5) / steps);
            if (const auto near = nearest(at, profiles, network::bearing(from, to))) {
                followed[*near] += metres / steps;
            }
        }
        length += metres;
    }
    for (const auto& [street, metres] : followed) {
        if (2 * metres >= std::min(length, network_.segment(street).metres))
            streets.push_back(street);
    }
}

}  // namespace rahyab::importer
