#include "routing/network/matching/segment_index.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost.Geometry 1.74 itself includes one.
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/equals.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <cmath>

namespace rahyab::network {
namespace {

namespace geometry = boost::geometry;
using Corner = geometry::model::point<double, 2, geometry::cs::cartesian>;
using Box = geometry::model::box<Corner>;
using Entry = std::pair<Box, int>;

constexpr double first_radius_m = 30;
constexpr double whole_earth_m = 5e7;

std::vector<Entry> boxes(const Network& network) {
    std::vector<Entry> entries;
    entries.reserve(network.segments.size());
    for (const Segment& segment : network.segments) {
        const std::span<const Coordinate> line = network.vertices_of(segment);
        const auto [west, east] = std::ranges::minmax(line, {}, &Coordinate::lon);
        const auto [south, north] = std::ranges::minmax(line, {}, &Coordinate::lat);
        entries.emplace_back(Box({west.degrees().lon, south.degrees().lat},
                                 {east.degrees().lon, north.degrees().lat}),
                             static_cast<int>(entries.size()));
    }
    return entries;
}

bool is_nearer(const Projection& first, const Projection& second) {
    return std::pair(first.metres_away, first.segment) <
           std::pair(second.metres_away, second.segment);
}

/// The nearest point of a line: after which vertex, and how far on to the next.
struct Foot {
    std::size_t vertex = 0;
    double share = 0;
    bool on_left = false;
};

Foot nearest_foot(std::span<const Coordinate> line, LonLat point) {
    const Scale scale = scale_at(point.lat);
    Foot foot;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t vertex = 0; vertex + 1 < line.size(); ++vertex) {
        const LonLat from = line[vertex].degrees();
        const LonLat to = line[vertex + 1].degrees();
        const double along_x = (to.lon - from.lon) * scale.east;
        const double along_y = (to.lat - from.lat) * scale.north;
        const double x = (point.lon - from.lon) * scale.east;
        const double y = (point.lat - from.lat) * scale.north;
        const double length_squared = along_x * along_x + along_y * along_y;
        if (length_squared == 0) continue;
        const double share = std::clamp((x * along_x + y * along_y) / length_squared, 0.0, 1.0);
        const double off_x = x - share * along_x;
        const double off_y = y - share * along_y;
        if (off_x * off_x + off_y * off_y >= least) continue;
        least = off_x * off_x + off_y * off_y;
        foot = {vertex, share, along_x * y - along_y * x > 0};
    }
    return foot;
}

}  // namespace

Projection project(const Network& network, int segment, LonLat point) {
    const std::span<const Coordinate> line = network.vertices_of(network.segments[segment]);
    const Foot foot = nearest_foot(line, point);
    double offset = 0;
    for (std::size_t vertex = 0; vertex < foot.vertex; ++vertex) {
        offset += metres_between(line[vertex].degrees(), line[vertex + 1].degrees());
    }
    const LonLat from = line[foot.vertex].degrees();
    const LonLat to = line[foot.vertex + 1].degrees();
    offset += foot.share * metres_between(from, to);
    const LonLat at = interpolate(from, to, foot.share);
    return {.segment = segment,
            .offset = std::min(offset, network.segments[segment].metres),
            .at = at,
            .metres_away = metres_between(point, at),
            .bearing = bearing(from, to),
            .on_left = foot.on_left};
}

struct SegmentIndex::Tree {
    geometry::index::rtree<Entry, geometry::index::linear<16>> boxes;
};

SegmentIndex::SegmentIndex(std::shared_ptr<const Network> network)
    : network_(std::move(network)),
      tree_(std::make_unique<Tree>(Tree{decltype(Tree::boxes)(boxes(*network_))})) {}

SegmentIndex::~SegmentIndex() = default;

std::vector<int> SegmentIndex::candidates(LonLat point, double metres) const {
    const Scale scale = scale_at(point.lat);
    const double wide = 1.01 * metres / std::max(scale.east, 1.0);
    const double high = 1.01 * metres / scale.north;
    const Box around({point.lon - wide, point.lat - high}, {point.lon + wide, point.lat + high});
    std::vector<Entry> entries;
    tree_->boxes.query(geometry::index::intersects(around), std::back_inserter(entries));
    std::vector<int> segments(entries.size());
    std::ranges::transform(entries, segments.begin(), &Entry::second);
    return segments;
}

std::vector<Projection> SegmentIndex::within(LonLat point, double metres,
                                             const std::function<bool(int)>& accept) const {
    std::vector<Projection> found;
    for (const int segment : candidates(point, metres)) {
        if (accept && !accept(segment)) continue;
        const Projection projection = project(*network_, segment, point);
        if (projection.metres_away <= metres) found.push_back(projection);
    }
    std::ranges::sort(found, is_nearer);
    return found;
}

std::optional<Projection> SegmentIndex::nearest(LonLat point,
                                                const std::function<bool(int)>& accept) const {
    std::optional<Projection> best;
    double radius = first_radius_m;
    while (radius < 2 * whole_earth_m) {
        for (const int segment : candidates(point, radius)) {
            if (!accept(segment)) continue;
            const Projection projection = project(*network_, segment, point);
            if (!best || is_nearer(projection, *best)) best = projection;
        }
        if (best && best->metres_away <= radius) break;
        radius = best ? best->metres_away : 2 * radius;
    }
    return best;
}

}  // namespace rahyab::network
