#include "routing/network/store/soundness.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"

namespace rahyab::network {
namespace {

constexpr float highest_m = 20'000;

bool is_index(std::int64_t index, const auto& list) {
    return index >= 0 && index < std::ssize(list);
}

bool is_slice(std::int64_t first, std::int64_t count, const auto& list) {
    return first >= 0 && count >= 0 && first + count <= std::ssize(list);
}

bool is_sound(const AccessByProfile& access) {
    return std::ranges::max(access) <= Access::closed;
}

bool is_sound(const Rule& rule) {
    const auto is_clause = [&](const Clause& clause) {
        return clause.access <= Access::closed &&
               clause.limit >= (rule.subject == Subject::speed ? slowest_kmh : 0) &&
               std::ranges::all_of(clause.when.sizes, is_size, &SizeRange::measure);
    };
    return rule.subject <= Subject::closure && std::ranges::all_of(rule.clauses, is_clause);
}

bool is_sound(const Rules& rules) {
    return std::ranges::all_of(rules, [](const Rule& rule) { return is_sound(rule); });
}

bool is_sound(const Barrier& barrier) {
    return is_sound(barrier.access) && is_sound(barrier.rules);
}

bool is_sound(const Way& way) {
    return is_sound(way.rules) && way.road_class <= RoadClass::steps &&
           way.surface <= Surface::earth && is_sound(way.access[0]) && is_sound(way.access[1]) &&
           way.limit_kmh[0] >= slowest_kmh && way.limit_kmh[1] >= slowest_kmh &&
           way.truck_limit_kmh >= slowest_kmh;
}

bool is_sound(Coordinate vertex) {
    return std::abs(vertex.degrees().lon) <= 180 && std::abs(vertex.degrees().lat) <= 90;
}

bool has_its_length(const Network& network, const Segment& segment) {
    const std::span<const Coordinate> line = network.vertices_of(segment);
    double metres = 0;
    for (std::size_t index = 1; index < line.size(); ++index) {
        metres += metres_between(line[index - 1].degrees(), line[index].degrees());
    }
    return std::abs(segment.metres - metres) <= 1e-3 * metres;
}

bool is_sound(const Network& network, const Segment& segment) {
    const auto is_speed = [](float kmh) {
        return kmh == 0 || (kmh >= slowest_kmh && std::isfinite(kmh));
    };
    return is_index(segment.way, network.ways) && is_index(segment.from, network.junctions) &&
           is_index(segment.to, network.junctions) && segment.vertex_count >= 2 &&
           is_slice(segment.first_vertex, segment.vertex_count, network.vertices) &&
           segment.height_count != 1 &&
           is_slice(segment.first_height, segment.height_count, network.heights) &&
           (segment.zone == no_zone || is_index(segment.zone, network.zones)) &&
           std::ranges::all_of(segment.set_kmh, is_speed) && is_sound(segment.overrides) &&
           has_its_length(network, segment);
}

bool is_sound(const Network& network, const Restriction& restriction) {
    const auto is_street = [&](Directed street) {
        return street >= 0 && is_index(segment_of(street), network.segments);
    };
    return !restriction.approach.empty() && std::ranges::all_of(restriction.approach, is_street) &&
           std::ranges::all_of(restriction.exits, is_street) && is_sound(restriction.rules);
}

}  // namespace

std::optional<std::string> find_flaw(const Network& network) {
    using std::ranges::all_of;
    const auto alone = [](const auto& item) { return is_sound(item); };
    const auto in_network = [&](const auto& item) { return is_sound(network, item); };
    const auto has_its_barrier = [&](const Junction& junction) {
        return junction.barrier == -1 || is_index(junction.barrier, network.barriers);
    };
    if (network.segments.empty()) return tr("it holds no streets");
    if (network.driving_side > DrivingSide::left) return tr("its driving side is unknown");
    if (!all_of(network.ways, alone)) return tr("a way is out of range");
    if (!all_of(network.vertices, alone)) return tr("a point is off the earth");
    if (!all_of(network.barriers, alone)) return tr("a barrier is out of range");
    if (!all_of(network.junctions, has_its_barrier)) return tr("a junction is out of range");
    if (!all_of(network.segments, in_network)) return tr("a segment is out of range");
    if (!all_of(network.restrictions, in_network)) return tr("a restriction is out of range");
    if (!all_of(network.heights, [](float height) { return std::abs(height) < highest_m; })) {
        return tr("a height is out of range");
    }
    return std::nullopt;
}

}  // namespace rahyab::network
