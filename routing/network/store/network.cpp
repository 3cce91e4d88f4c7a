#include "routing/network/store/network.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"

namespace rahyab::network {
namespace {

template <typename Kind>
std::optional<Kind> find_named(std::span<const std::string_view> names, std::string_view name) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) return std::nullopt;
    return static_cast<Kind>(found - names.begin());
}

}  // namespace

std::string_view name_of(Profile profile) {
    return profile_names[static_cast<std::size_t>(profile)];
}

std::string_view name_of(RoadClass road_class) {
    return road_class_names[static_cast<std::size_t>(road_class)];
}

std::optional<Profile> profile_named(std::string_view name) {
    return find_named<Profile>(profile_names, name);
}

std::optional<RoadClass> road_class_named(std::string_view name) {
    return find_named<RoadClass>(road_class_names, name);
}

void add_segment(Network& network, Segment segment, std::span<const Coordinate> line) {
    segment.first_vertex = static_cast<std::int32_t>(network.vertices.size());
    segment.vertex_count = static_cast<std::int32_t>(line.size());
    segment.metres = 0;
    for (std::size_t index = 1; index < line.size(); ++index) {
        segment.metres += metres_between(line[index - 1].degrees(), line[index].degrees());
    }
    network.vertices.insert(network.vertices.end(), line.begin(), line.end());
    network.segments.push_back(std::move(segment));
}

const std::string& local_name(const Way& way) {
    const bool has_persian = language_code() == "fa" && !way.name_fa.empty();
    return has_persian ? way.name_fa : way.name;
}

void note_omission(Network& network, std::string_view what, std::int64_t count) {
    if (count == 0) return;
    const auto found = std::ranges::find(network.omissions, what, &Omission::what);
    if (found == network.omissions.end()) {
        network.omissions.push_back({std::string(what), count});
    } else {
        found->count += count;
    }
}

std::array<LonLat, 2> bounds(const Network& network) {
    if (network.vertices.empty()) return {};
    const auto [west, east] = std::ranges::minmax(network.vertices, {}, &Coordinate::lon);
    const auto [south, north] = std::ranges::minmax(network.vertices, {}, &Coordinate::lat);
    return {Coordinate{west.lon, south.lat}.degrees(), Coordinate{east.lon, north.lat}.degrees()};
}

}  // namespace rahyab::network
