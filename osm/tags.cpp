#include "osm/tags.hpp"

#include <fmt/core.h>

#include <string>

#include "osm/access.hpp"
#include "osm/hours.hpp"
#include "osm/limits.hpp"

namespace rahyab::osm {
namespace {

using network::Access;
using network::Clause;
using network::Profile;
using network::RoadClass;

bool is_set(std::string_view value) {
    return !value.empty() && value != "no";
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

std::string_view main_name(const Tags& tags) {
    for (const std::string_view key : {"name", "name:fa", "name:en", "ref"}) {
        if (!tags.get(key).empty()) return tags.get(key);
    }
    return {};
}

/// The hours of a restriction from the keys that came before conditional tags. Empty, which means
/// always, unless they can be read.
std::vector<network::WeekSpan> old_style_hours(const Tags& tags, Unread& unread) {
    std::string text;
    for (const std::string_view key : {"day", "hour"}) {
        const std::string_view on = tags.get(key, "_on");
        const std::string_view off = tags.get(key, "_off");
        if (!on.empty() || !off.empty()) text += fmt::format("{}-{} ", on, off);
    }
    if (text.empty()) return {};
    // Lists of starts and of ends would pair up wrongly.
    const bool is_list = text.find_first_of(";,") != std::string::npos;
    const std::optional<Week> week = is_list ? std::nullopt : parse_hours(text);
    if (week) return spans_of(*week);
    unread.conditions.push_back(fmt::format("hour_on={}", tags.get("hour_on")));
    return {};
}

std::vector<Sign> turn_signs(const Tags& tags, Unread& unread) {
    std::vector<Sign> signs = read_signs(tags, unread);
    std::erase_if(signs, [](const Sign& sign) { return sign.family != "restriction"; });
    const std::vector<network::WeekSpan> hours = old_style_hours(tags, unread);
    const std::string_view type = tags.get("type");
    for (Sign& sign : signs) {
        if (sign.vehicle.empty() && type.starts_with("restriction:")) {
            sign.vehicle = type.substr(type.find(':') + 1);
        }
        if (!sign.is_conditional) sign.when.hours = hours;
    }
    for (const std::string_view vehicle : split_list(tags.get("except"))) {
        if (!vehicle.empty())
            signs.push_back({"restriction", vehicle, network::both_directions, "none"});
    }
    return signs;
}

Bound bound_by(const std::vector<Sign>& signs, std::string_view prefix) {
    const Meaning meaning = [&](const Sign& sign) -> std::optional<Clause> {
        const bool is_known = sign.value.starts_with("no") || sign.value.starts_with("only_");
        if (!is_known) return std::nullopt;
        const bool binds = sign.value.starts_with(prefix) && !sign.value.ends_with("_on_red");
        return Clause{binds ? Access::closed : Access::open};
    };
    Bound bound;
    for (const Profile profile : {Profile::car, Profile::truck, Profile::bus}) {
        const Question question{"restriction", network::Subject::access, profile};
        std::vector<Clause> clauses = clauses_for(signs, question, meaning);
        if (clauses.size() == 1 && clauses.front().access == Access::open) continue;
        bound.profiles |= network::bit(profile);
        if (clauses.size() > 1) add_rule(bound.rules, question, std::move(clauses));
    }
    return bound;
}

}  // namespace

std::optional<network::Way> read_way(const Tags& tags, Unread& unread) {
    const std::optional<RoadClass> road_class = road_class_of(tags.get("highway"));
    if (!road_class) return std::nullopt;
    network::Way way;
    way.name = main_name(tags);
    way.name_fa = tags.get("name:fa");
    way.name_en = tags.get("name:en");
    way.road_class = *road_class;
    way.surface = surface_of(tags.get("surface"));
    way.link = tags.get("highway").ends_with("_link");
    way.roundabout = is_any(tags.get("junction"), {"roundabout", "circular"});
    way.tunnel = is_set(tags.get("tunnel"));
    way.bridge = is_set(tags.get("bridge"));
    way.no_stopping = way.tunnel || way.bridge || way.road_class == RoadClass::motorway ||
                      tags.get("motorroad") == "yes";
    way.expressway = way.road_class == RoadClass::trunk;
    way.driveway = is_any(tags.get("service"), {"driveway", "parking_aisle", "drive-through"});

    const std::vector<Sign> signs = read_signs(tags, unread);
    read_way_access(signs, tags, way, unread);
    read_one_way(signs, tags, way, unread);
    if (is_open_to_some(way, network::motor_profiles)) {
        read_size_limits(signs, false, way.limits, way.rules, unread);
        read_speed_limits(signs, tags, way, unread);
    }
    return way;
}

bool is_open_to_some(const network::Way& way, network::Profiles profiles) {
    for (std::size_t profile = 0; profile < network::profile_names.size(); ++profile) {
        if ((profiles & network::bit(static_cast<Profile>(profile))) == 0) continue;
        if (std::min(way.access[0][profile], way.access[1][profile]) != Access::closed) return true;
    }
    return false;
}

std::optional<network::Barrier> read_barrier(const Tags& tags, Unread& unread) {
    std::vector<Sign> signs = read_signs(tags, unread);
    // On any other node a width is that of a crossing, a door or the like.
    if (!is_set(tags.get("barrier"))) {
        std::erase_if(signs, [](const Sign& sign) {
            return is_any(sign.family, {"width", "est_width"});
        });
    }
    network::Barrier barrier;
    read_node_access(signs, tags, barrier, unread);
    read_size_limits(signs, true, barrier.limits, barrier.rules, unread);
    const bool hinders = std::ranges::max(barrier.access) != Access::open ||
                         barrier.limits != network::Size{} || !barrier.rules.empty();
    return hinders ? std::optional(barrier) : std::nullopt;
}

TurnSign read_turn_sign(const Tags& tags, Unread& unread) {
    const std::vector<Sign> signs = turn_signs(tags, unread);
    return {bound_by(signs, "no_"), bound_by(signs, "only_"),
            std::ranges::any_of(
                signs, [](const Sign& sign) { return sign.value.ends_with("straight_on"); })};
}

}  // namespace rahyab::osm
