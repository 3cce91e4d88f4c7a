#include "osm/tags.hpp"

#include <span>
#include <string>

namespace rahyab::osm {
namespace {

using network::Access;
using network::Profile;
using network::RoadClass;
using Keys = std::span<const std::string_view>;

constexpr std::array profiles{Profile::car, Profile::truck, Profile::bus, Profile::foot};
constexpr std::array<std::string_view, 2> direction_suffixes{":forward", ":backward"};

/// From the most specific to `access`. A sign against cars binds larger vehicles too.
Keys access_keys(Profile profile) {
    static const std::array<std::vector<std::string_view>, profiles.size()> keys{{
        {"motorcar", "motor_vehicle", "vehicle", "access"},
        {"hgv", "motorcar", "motor_vehicle", "vehicle", "access"},
        {"bus", "psv", "motorcar", "motor_vehicle", "vehicle", "access"},
        {"foot", "access"},
    }};
    return keys[static_cast<std::size_t>(profile)];
}

bool is_set(std::string_view value) {
    return !value.empty() && value != "no";
}

/// Of a list, the most open value counts.
std::optional<Access> access_meant(std::string_view value) {
    std::optional<Access> best;
    for (const std::string_view word : split_list(value)) {
        std::optional<Access> access;
        if (is_any(word, {"yes", "designated", "permissive", "official", "public"})) {
            access = Access::open;
        } else if (is_any(word, {"destination", "delivery", "customers", "discouraged"})) {
            access = Access::destination;
        } else if (is_any(word, {"private", "permit", "residents"})) {
            access = Access::private_road;
        } else if (is_any(word, {"no", "agricultural", "forestry", "emergency", "military", "psv",
                                 "bus", "use_sidepath"})) {
            access = Access::closed;
        }
        if (access && (!best || *access < *best)) best = access;
    }
    return best;
}

/// The values of a conditional tag that may hold for a profile, at whatever hour or date. A
/// condition on weight or size is taken to spare cars and to catch trucks and buses.
std::vector<std::string_view> conditional_values(std::string_view tag, Profile profile) {
    const bool is_large = profile == Profile::truck || profile == Profile::bus;
    std::vector<std::string_view> values;
    for (const std::string_view part : split_list(tag)) {
        if (part.find('@') == std::string_view::npos) continue;
        if (part.find('>') != std::string_view::npos && !is_large) continue;
        values.push_back(part.substr(0, part.find_first_of(" @")));
    }
    return values;
}

bool is_limited_at_times(const Tags& tags, std::string_view key, Profile profile) {
    return std::ranges::any_of(
        conditional_values(tags.get(key, ":conditional"), profile),
        [](std::string_view value) { return access_meant(value) > Access::open; });
}

struct Sign {
    std::optional<Access> access;
    std::string_view key;
    std::string_view value;
    bool limited_at_times = false;
};

Sign find_sign(const Tags& tags, Profile profile, std::string_view direction = {}) {
    Sign sign;
    for (const std::string_view key : access_keys(profile)) {
        sign.limited_at_times = sign.limited_at_times || is_limited_at_times(tags, key, profile);
        for (const std::string_view value : {tags.get(key, direction), tags.get(key)}) {
            if (value.empty()) continue;
            const bool names_bus = profile == Profile::bus && is_any(value, {"psv", "bus"});
            const std::optional<Access> access = names_bus ? Access::open : access_meant(value);
            if (access) return {access, key, value, sign.limited_at_times};
        }
    }
    return sign;
}

Access unsigned_access(const network::Way& way, const Tags& tags, Profile profile) {
    const RoadClass kind = way.road_class;
    if (profile == Profile::foot) {
        const bool barred = kind == RoadClass::motorway || kind == RoadClass::busway ||
                            tags.get("motorroad") == "yes";
        return barred ? Access::closed : Access::open;
    }
    if (kind == RoadClass::busway) return profile == Profile::bus ? Access::open : Access::closed;
    if (kind > RoadClass::busway || tags.get("service") == "emergency_access")
        return Access::closed;
    const bool is_yard =
        is_any(tags.get("service"), {"driveway", "parking_aisle", "drive-through"});
    const bool no_short_cut = kind == RoadClass::track || (is_yard && profile != Profile::car);
    return no_short_cut ? Access::destination : Access::open;
}

/// A way that is not meant for a profile opens only to a sign that plainly lets it in.
bool lets_in(const Sign& sign, RoadClass kind, Profile profile) {
    const bool is_path = kind > RoadClass::pedestrian;
    const bool too_general = sign.key == "access" || (sign.key == "vehicle" && is_path) ||
                             (sign.key == "motorcar" && profile != Profile::car && is_path);
    return !too_general && kind != RoadClass::steps &&
           is_any(sign.value, {"yes", "designated", "permissive", "destination", "delivery"});
}

Access way_access(const network::Way& way, const Tags& tags, Profile profile,
                  std::string_view direction) {
    const Access usual = unsigned_access(way, tags, profile);
    const Sign sign = find_sign(tags, profile, direction);
    if (usual == Access::closed && !lets_in(sign, way.road_class, profile)) return usual;
    // Where a street's pavements are drawn apart, its houses still open onto the street.
    if (sign.value == "use_sidepath") return Access::destination;
    const Access access = sign.access.value_or(usual);
    // Works on a road that is still tagged as open may or may not be over.
    const bool has_works = !is_any(tags.get("construction"), {"", "no", "minor", "widening"});
    return sign.limited_at_times || has_works ? std::max(access, Access::destination) : access;
}

/// Whether each direction may be taken.
std::array<bool, 2> directions(const network::Way& way, const Tags& tags, Profile profile) {
    std::string_view oneway;
    for (const std::string_view key : access_keys(profile)) {
        if (oneway.empty()) oneway = tags.get("oneway:", key);
    }
    if (profile != Profile::foot) {
        if (oneway.empty()) oneway = tags.get("oneway");
        if (oneway.empty() && (way.roundabout || way.road_class == RoadClass::motorway)) {
            oneway = "yes";
        }
    }
    if (oneway == "reversible") return {false, false};
    return {!is_any(oneway, {"-1", "reverse"}), !is_any(oneway, {"yes", "true", "1"})};
}

std::optional<RoadClass> road_class_of(std::string_view highway) {
    if (highway.ends_with("_link")) highway.remove_suffix(5);
    if (highway == "road") return RoadClass::unclassified;
    if (highway == "bridleway") return RoadClass::path;
    if (is_any(highway, {"corridor", "platform"})) return RoadClass::footway;
    return network::road_class_named(highway);
}

network::Surface surface_of(std::string_view surface) {
    if (is_any(surface, {"cobblestone", "sett", "unhewn_cobblestone", "grass_paver"})) {
        return network::Surface::cobbled;
    }
    if (is_any(surface, {"unpaved", "compacted", "gravel", "fine_gravel", "pebblestone"})) {
        return network::Surface::gravel;
    }
    if (is_any(surface, {"ground", "dirt", "earth", "grass", "mud", "sand", "rock"})) {
        return network::Surface::earth;
    }
    return network::Surface::paved;
}

network::Size limits_of(const Tags& tags) {
    const auto least = [&](auto parse, std::initializer_list<std::string_view> keys) {
        float limit = network::no_limit;
        for (const std::string_view key : keys) {
            limit = std::min(limit, parse(tags.get(key)).value_or(limit));
        }
        return limit;
    };
    return {least(parse_tonnes,
                  {"maxweight", "maxweightrating", "maxweight:hgv", "maxweightrating:hgv"}),
            least(parse_metres, {"maxheight", "maxheight:physical"}),
            least(parse_metres, {"maxwidth", "maxwidth:physical"}),
            least(parse_metres, {"maxlength"})};
}

float speed_limit(const Tags& tags, std::string_view direction) {
    for (const std::string_view value :
         {tags.get("maxspeed", direction), tags.get("maxspeed"), tags.get("maxspeed:type"),
          tags.get("zone:maxspeed"), tags.get("source:maxspeed")}) {
        if (const std::optional<float> kmh = parse_kmh(value)) return *kmh;
    }
    return network::no_limit;
}

/// What a barrier does when no access tag speaks.
Access unsigned_passage(const Tags& tags, Profile profile) {
    const std::string_view kind = tags.get("barrier");
    if (profile == Profile::foot) {
        return is_any(kind, {"wall", "fence", "hedge"}) ? Access::closed : Access::open;
    }
    if (kind == "bus_trap") return profile == Profile::bus ? Access::open : Access::closed;
    if (kind == "sump_buster") return profile == Profile::car ? Access::closed : Access::open;
    if (kind == "kerb") return tags.get("kerb") == "raised" ? Access::closed : Access::open;
    if (tags.get("bollard") == "rising") return Access::private_road;
    const bool passable = is_any(kind, {"", "no", "gate", "lift_gate", "swing_gate", "sliding_gate",
                                        "entrance", "toll_booth", "border_control", "checkpoint",
                                        "cattle_grid", "sally_port", "height_restrictor", "arch"});
    return passable ? Access::open : Access::closed;
}

std::string_view restriction_for(const Tags& tags, Profile profile) {
    for (const std::string_view key : access_keys(profile)) {
        const std::vector<std::string_view> exempt = split_list(tags.get("except"));
        const bool is_own = key != "motorcar" || profile == Profile::car;
        if (is_own && std::ranges::count(exempt, key) > 0) return {};
    }
    for (const std::string_view key : access_keys(profile)) {
        const std::string own = key == "access" ? "restriction" : "restriction:" + std::string(key);
        if (!tags.get(own).empty()) return tags.get(own);
        const std::vector<std::string_view> timed =
            conditional_values(tags.get(own, ":conditional"), profile);
        if (!timed.empty()) return timed.front();
    }
    return {};
}

}  // namespace

std::optional<network::Way> read_way(const Tags& tags) {
    const std::optional<RoadClass> road_class = road_class_of(tags.get("highway"));
    if (!road_class) return std::nullopt;
    network::Way way;
    way.name = tags.get(tags.get("name").empty() ? "ref" : "name");
    way.road_class = *road_class;
    way.surface = surface_of(tags.get("surface"));
    way.link = tags.get("highway").ends_with("_link");
    way.roundabout = is_any(tags.get("junction"), {"roundabout", "circular"});
    way.tunnel = is_set(tags.get("tunnel"));
    way.bridge = is_set(tags.get("bridge"));
    way.no_stopping = way.tunnel || way.bridge || way.road_class == RoadClass::motorway ||
                      tags.get("motorroad") == "yes";
    way.limits = limits_of(tags);
    way.limit_kmh = {speed_limit(tags, ":forward"), speed_limit(tags, ":backward")};
    way.truck_limit_kmh = parse_kmh(tags.get("maxspeed:hgv")).value_or(network::no_limit);

    const bool impassable =
        tags.get("impassable") == "yes" || tags.get("smoothness") == "impassable";
    for (const Profile profile : profiles) {
        // The outline of a square is a way to walk, but not a lane.
        const bool unfit = profile != Profile::foot && (impassable || tags.get("area") == "yes");
        const std::array<bool, 2> allowed = directions(way, tags, profile);
        for (std::size_t side = 0; side < 2; ++side) {
            way.access[side][static_cast<std::size_t>(profile)] =
                allowed[side] && !unfit ? way_access(way, tags, profile, direction_suffixes[side])
                                        : Access::closed;
        }
    }
    return way;
}

bool is_open_to_some(const network::Way& way) {
    return std::min(std::ranges::min(way.access[0]), std::ranges::min(way.access[1])) !=
           Access::closed;
}

std::optional<network::Barrier> read_barrier(const Tags& tags) {
    network::Barrier barrier{.limits = limits_of(tags)};
    if (is_set(tags.get("barrier"))) {
        for (const Profile profile : profiles) {
            const Access usual = unsigned_passage(tags, profile);
            const Sign sign = find_sign(tags, profile);
            // A bollard that says only access=yes or private is still in the way.
            const bool stands = usual == Access::closed && sign.key == "access";
            Access access = stands ? usual : sign.access.value_or(usual);
            if (sign.limited_at_times) access = std::max(access, Access::destination);
            if (tags.get("locked") == "yes") access = std::max(access, Access::private_road);
            barrier.access[static_cast<std::size_t>(profile)] = access;
        }
    }
    const bool hinders =
        std::ranges::max(barrier.access) != Access::open || barrier.limits != network::Size{};
    return hinders ? std::optional(barrier) : std::nullopt;
}

TurnSign read_turn_sign(const Tags& tags) {
    TurnSign sign;
    const std::string_view type = tags.get("type");
    for (const Profile profile : {Profile::car, Profile::truck, Profile::bus}) {
        const bool is_for_it = std::ranges::any_of(access_keys(profile), [&](std::string_view key) {
            return type == "restriction" || type == "restriction:" + std::string(key);
        });
        const std::string_view kind = is_for_it ? restriction_for(tags, profile) : "";
        if (kind.ends_with("_on_red")) continue;
        if (kind.starts_with("no_")) sign.banned |= network::bit(profile);
        if (kind.starts_with("only_")) sign.only |= network::bit(profile);
        sign.is_straight_on = sign.is_straight_on || kind.ends_with("straight_on");
    }
    return sign;
}

}  // namespace rahyab::osm
