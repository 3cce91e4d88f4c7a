// The street network as it is stored: the same for every vehicle and every hour.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "routing/network/store/geo.hpp"
#include "routing/network/store/rules.hpp"

namespace rahyab::network {

// The numbers behind these enums are written to network files: only ever add to their ends.

enum class RoadClass : std::uint8_t {
    motorway,
    trunk,
    primary,
    secondary,
    tertiary,
    unclassified,
    residential,
    living_street,
    service,
    track,
    busway,
    pedestrian,
    footway,
    cycleway,
    path,
    steps,
};
constexpr std::array<std::string_view, 16> road_class_names{
    "motorway",    "trunk",         "primary", "secondary", "tertiary", "unclassified",
    "residential", "living_street", "service", "track",     "busway",   "pedestrian",
    "footway",     "cycleway",      "path",    "steps"};

enum class Surface : std::uint8_t { paved, cobbled, gravel, earth };

enum class DrivingSide : std::uint8_t { right, left };

/// A vehicle's gross weight and measures, or the most that a road lets through.
struct Size {
    float tonnes = no_limit;
    float height_m = no_limit;
    float width_m = no_limit;
    float length_m = no_limit;

    bool operator==(const Size&) const = default;
};

/// What an OSM way's tags say. Arrays of two hold the way's own direction, then the opposite.
/// A vehicle must satisfy both the plain fields and every one of `rules`.
struct Way {
    std::int64_t osm_id = 0;
    std::string name;  ///< Or its road number, or empty.
    RoadClass road_class = RoadClass::residential;
    Surface surface = Surface::paved;
    bool link = false;  ///< A slip road of its class.
    bool roundabout = false;
    bool tunnel = false;
    bool bridge = false;
    bool no_stopping = false;  ///< A motorway, a motor road, a tunnel or a bridge.
    std::array<AccessByProfile, 2> access{};
    std::array<float, 2> limit_kmh{no_limit, no_limit};
    float truck_limit_kmh = no_limit;  ///< Only version 1 files set it.
    Size limits;

    std::string name_fa;
    std::string name_en;
    bool expressway = false;  ///< Nobody stops on it while there is another choice.
    bool driveway = false;    ///< Or a parking aisle.
    /// Who would be going the wrong way. Version 1 files have this in `access`.
    std::array<Profiles, 2> wrong_way{};
    Rules rules;
};

struct Barrier {
    AccessByProfile access{};
    Size limits;
    Rules rules;
};

/// Where segments end: a node that ways share, a way's end, a barrier or a zone's border.
struct Junction {
    std::int64_t osm_id = 0;    ///< 0 on a zone's border.
    std::int32_t barrier = -1;  ///< Into Network::barriers.
};

constexpr int no_zone = -1;

/// The part of a way between two junctions. A way's segments follow each other in its direction.
struct Segment {
    std::int32_t way = 0;
    std::int32_t from = 0;
    std::int32_t to = 0;
    std::int32_t first_vertex = 0;
    std::int32_t vertex_count = 0;  ///< Both ends included.
    std::int32_t first_height = 0;
    std::int32_t height_count = 0;  ///< Evenly spaced from end to end; 0 when unknown.
    std::int32_t zone = no_zone;
    double metres = 0;
    /// The user's own speed for each profile, or 0.
    std::array<float, profile_names.size()> set_kmh{};
    Profiles closed_to = 0;  ///< By the user.
    Rules overrides;  ///< The user's other rules. Of one subject, the last that holds counts.
};

/// A segment in one direction: twice its index, plus one when against its way.
using Directed = std::int32_t;
constexpr Directed directed(int segment, bool backward) {
    return 2 * segment + (backward ? 1 : 0);
}
constexpr int segment_of(Directed street) {
    return street / 2;
}
constexpr bool is_backward(Directed street) {
    return street % 2 == 1;
}
constexpr Directed reversed(Directed street) {
    return street ^ 1;
}

struct Restriction {
    std::int64_t osm_id = 0;
    /// Whoever drives the first of `approach` must drive the rest and leave by one of `exits`.
    /// Otherwise whoever drives all of `approach` must not leave by any of them.
    bool only = false;
    Profiles profiles = motor_profiles;
    std::vector<Directed> approach;  ///< The `from` segment, then those of any `via` ways.
    std::vector<Directed> exits;
    Rules rules;  ///< Where one speaks for a profile, it is bound only while that is not `open`.
};

/// How many things of one kind the import left out or could not complete.
struct Omission {
    std::string what;
    std::int64_t count = 0;
};

struct Network {
    DrivingSide driving_side = DrivingSide::right;
    std::vector<Way> ways;
    std::vector<Junction> junctions;
    std::vector<Barrier> barriers;
    std::vector<Segment> segments;
    std::vector<Coordinate> vertices;
    std::vector<float> heights;  ///< Metres above the sea.
    std::vector<Restriction> restrictions;
    std::vector<std::string> zones;
    std::vector<Omission> omissions;
    /// It was first stored as version 1, whose import read fewer of the map's rules.
    bool has_few_rules = false;

    const Segment& segment(Directed street) const { return segments[segment_of(street)]; }
    const Way& way(Directed street) const { return ways[segment(street).way]; }
    int tail(Directed street) const {
        return is_backward(street) ? segment(street).to : segment(street).from;
    }
    int head(Directed street) const { return tail(reversed(street)); }

    std::span<const Coordinate> vertices_of(const Segment& part) const {
        return std::span(vertices).subspan(part.first_vertex, part.vertex_count);
    }
    std::span<const float> heights_of(const Segment& part) const {
        return std::span(heights).subspan(part.first_height, part.height_count);
    }
};

/// In the user's language where the map has that, else its usual name.
const std::string& local_name(const Way& way);

std::string_view name_of(Profile profile);
std::string_view name_of(RoadClass road_class);
std::optional<Profile> profile_named(std::string_view name);
std::optional<RoadClass> road_class_named(std::string_view name);

/// Appends a segment along `line`, which has two points or more, with its length worked out.
void add_segment(Network& network, Segment segment, std::span<const Coordinate> line);

/// Adds `count` to the omission called `what`.
void note_omission(Network& network, std::string_view what, std::int64_t count = 1);

/// The south-west and north-east corners around all streets.
std::array<LonLat, 2> bounds(const Network& network);

}  // namespace rahyab::network
