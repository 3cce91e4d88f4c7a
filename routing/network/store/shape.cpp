#include "routing/network/store/shape.hpp"

#include <cmath>

namespace rahyab::network {
namespace {

constexpr double bearing_reach_m = 10;
/// A vertex this near to an end of a shape would only repeat it.
constexpr double same_point_m = 1e-6;

LonLat vertex(const Network& network, Directed street, int index) {
    const std::span<const Coordinate> line = network.vertices_of(network.segment(street));
    return line[is_backward(street) ? line.size() - 1 - index : index].degrees();
}

}  // namespace

std::vector<ShapePoint> shape(const Network& network, Directed street, double from, double to) {
    std::vector<ShapePoint> points{{point_at(network, street, from), from}};
    double offset = 0;
    for (int index = 1; index + 1 < network.segment(street).vertex_count; ++index) {
        const LonLat at = vertex(network, street, index);
        offset += metres_between(vertex(network, street, index - 1), at);
        if (offset >= to - same_point_m) break;
        if (offset > from + same_point_m) points.push_back({at, offset});
    }
    points.push_back({point_at(network, street, to), to});
    return points;
}

std::vector<LonLat> line_of(const Network& network, Directed street) {
    std::vector<LonLat> line(network.segment(street).vertex_count);
    for (int index = 0; index < std::ssize(line); ++index) {
        line[index] = vertex(network, street, index);
    }
    return line;
}

LonLat point_at(const Network& network, Directed street, double offset) {
    const Segment& segment = network.segment(street);
    if (offset <= 0) return vertex(network, street, 0);
    if (offset < segment.metres) {
        for (int index = 1; index < segment.vertex_count; ++index) {
            const LonLat from = vertex(network, street, index - 1);
            const LonLat to = vertex(network, street, index);
            const double metres = metres_between(from, to);
            if (offset < metres) return interpolate(from, to, offset / metres);
            offset -= metres;
        }
    }
    return vertex(network, street, segment.vertex_count - 1);
}

std::optional<double> height_at(const Network& network, Directed street, double offset) {
    const Segment& segment = network.segment(street);
    const std::span<const float> heights = network.heights_of(segment);
    if (heights.empty()) return std::nullopt;
    if (segment.metres == 0) return heights.front();
    const double share = std::clamp(offset / segment.metres, 0.0, 1.0);
    const double place = (is_backward(street) ? 1 - share : share) * (segment.height_count - 1);
    const int before = std::min(static_cast<int>(place), segment.height_count - 2);
    return std::lerp(heights[before], heights[before + 1], place - before);
}

double start_bearing(const Network& network, Directed street) {
    return bearing(vertex(network, street, 0), point_at(network, street, bearing_reach_m));
}

double angle_between(const Network& network, Directed from, Directed to) {
    return turn_angle(start_bearing(network, reversed(from)) + 180, start_bearing(network, to));
}

Relief relief(const Network& network, Directed street, double from, double to) {
    Relief total;
    for_each_slope(network, street, from, to, [&](double start, double end, double grade) {
        (grade > 0 ? total.climb : total.descent) += std::abs(grade) * (end - start);
        if (std::abs(grade) > std::abs(total.steepest)) total.steepest = grade;
    });
    return total;
}

}  // namespace rahyab::network
