#include "osm/access.hpp"

#include <algorithm>

namespace rahyab::osm {
namespace {

using network::Access;
using network::Clause;
using network::Profile;
using network::RoadClass;
using network::Subject;
using network::Way;

constexpr std::array profiles{Profile::car, Profile::truck, Profile::bus, Profile::foot};

std::optional<Access> word_meant(std::string_view word, std::string_view vehicle, Profile profile) {
    if (is_any(word, {"yes", "designated", "permissive", "public"})) return Access::open;
    if (is_any(word, {"destination", "delivery", "customers", "customer", "visitors", "local",
                      "discouraged", "unsuitable"})) {
        return Access::destination;
    }
    // On a path or a bus lane it says whose way this is; on a road, that it is for officials.
    if (word == "official") {
        return is_any(vehicle, {"foot", "bus", "psv"}) ? Access::open : Access::private_road;
    }
    if (is_any(word, {"private", "permit", "residents", "restricted", "licence", "license",
                      "employees", "staff", "members", "service"})) {
        return Access::private_road;
    }
    if (word.starts_with("opposite") && is_any(vehicle, {"bus", "psv"})) return Access::open;
    // Where a street's pavements are drawn apart, its houses still open onto the street.
    if (word == "use_sidepath") return Access::destination;
    const auto only_for = [&](Profile own) {
        return own == profile ? Access::open : Access::closed;
    };
    if (is_any(word, {"psv", "bus", "school_bus"})) return only_for(Profile::bus);
    if (is_any(word, {"hgv", "goods"})) return only_for(Profile::truck);
    if (word == "foot") return only_for(Profile::foot);
    if (is_any(word, {"no", "agricultural", "forestry", "emergency", "emergency_access", "military",
                      "police", "taxi", "hov", "disabled"})) {
        return Access::closed;
    }
    return std::nullopt;
}

/// Of a list, the most open value counts.
std::optional<Access> access_meant(const Sign& sign, Profile profile) {
    std::string text = plain_text(sign.value);
    std::ranges::replace(text, ',', ';');
    std::optional<Access> best;
    for (const std::string_view word : split_list(text)) {
        const std::optional<Access> access = word_meant(word, sign.vehicle, profile);
        if (access && (!best || *access < *best)) best = access;
    }
    return best;
}

/// A word that nobody knows is more likely a ban than leave, so it makes no short cut.
std::optional<Clause> access_clause(const Sign& sign, Profile profile) {
    if (sign.value == "unknown") return std::nullopt;
    const std::optional<Access> access = access_meant(sign, profile);
    return Clause{.access = access.value_or(Access::destination), .when = {.doubtful = !access}};
}

bool has_access_signs(const std::vector<Sign>& signs, Unread& unread) {
    bool has_some = false;
    for (const Sign& sign : signs) {
        if (sign.family != "access" || sign.value == "unknown") continue;
        has_some = true;
        if (!access_meant(sign, Profile::car)) unread.values.push_back(sign.tag());
    }
    return has_some;
}

bool has_pavement(const Tags& tags) {
    for (const std::string_view side : {"", ":both", ":left", ":right"}) {
        if (is_any(tags.get("sidewalk", side), {"yes", "both", "left", "right"})) return true;
    }
    return false;
}

Access unsigned_access(const Way& way, const Tags& tags, Profile profile) {
    const RoadClass kind = way.road_class;
    if (profile == Profile::foot) {
        if (kind == RoadClass::motorway || kind == RoadClass::busway ||
            tags.get("motorroad") == "yes") {
            return Access::closed;
        }
        return way.expressway && !has_pavement(tags) ? Access::destination : Access::open;
    }
    if (kind == RoadClass::busway) return profile == Profile::bus ? Access::open : Access::closed;
    if (kind > RoadClass::busway || tags.get("service") == "emergency_access") {
        return Access::closed;
    }
    const bool no_short_cut = kind == RoadClass::track || (way.driveway && profile != Profile::car);
    return no_short_cut ? Access::destination : Access::open;
}

/// A way that is not meant for a profile opens only to a sign that plainly lets it in.
bool lets_in(const Sign& sign, RoadClass kind, Profile profile) {
    const bool is_path = kind > RoadClass::pedestrian;
    const bool has_delivery_hours = kind == RoadClass::pedestrian && sign.is_conditional &&
                                    is_any(sign.value, {"delivery", "destination"});
    const bool too_general =
        sign.vehicle.empty() ? !has_delivery_hours : sign.vehicle == "vehicle" && is_path;
    return !too_general && kind != RoadClass::steps &&
           !is_any(sign.value, {"use_sidepath", "discouraged", "unsuitable"}) &&
           access_meant(sign, profile).value_or(Access::closed) <= Access::destination;
}

/// What the state of the road leaves, whatever its signs say.
Access fitness(const Tags& tags, Profile profile) {
    // Works on a road that is still tagged as open may or may not be over.
    const bool has_works = !is_any(tags.get("construction"), {"", "no", "minor", "widening"});
    if (profile == Profile::foot) return has_works ? Access::destination : Access::open;
    const std::string_view smoothness = tags.get("smoothness");
    // The outline of a square is a way to walk, but not a lane.
    if (tags.get("area") == "yes" || tags.get("impassable") == "yes" ||
        tags.get("status") == "impassable" || is_any(smoothness, {"impassable", "very_horrible"})) {
        return Access::closed;
    }
    return has_works || smoothness == "horrible" ? Access::destination : Access::open;
}

/// The access at its most open, with a rule for the rest.
Access store(std::vector<Clause> clauses, const Question& question, network::Rules& rules) {
    const Access best = std::ranges::min(clauses, {}, &Clause::access).access;
    if (clauses.size() > 1) add_rule(rules, question, std::move(clauses));
    return best;
}

/// Of a list, the strictest counts.
std::optional<bool> is_wrong_way(std::string_view value, bool backward) {
    std::optional<bool> is_wrong;
    const std::string text = plain_text(value);
    for (const std::string_view word : split_list(text)) {
        const bool with = is_any(word, {"yes", "true", "1"});
        const bool against = is_any(word, {"-1", "reverse"});
        if (word == "reversible" || (backward ? with : against)) return true;
        if (with || against || is_any(word, {"no", "false", "0", "alternating"})) is_wrong = false;
    }
    return is_wrong;
}

/// The tags that let one kind of vehicle go against the flow, as one-way signs for it.
void add_contraflow(const std::vector<Sign>& signs, const Tags& tags, std::vector<Sign>& one_ways) {
    const auto add = [&](std::string_view vehicle, network::Directions directions) {
        // In front, so that an outright oneway:bus wins.
        one_ways.insert(one_ways.begin(), {"oneway", vehicle, directions, "no"});
    };
    for (const auto& [key, value] : tags.pairs) {
        if (value.starts_with("opposite") &&
            is_any(key, {"busway", "busway:left", "busway:right", "busway:both", "bus", "psv"})) {
            add("bus", network::both_directions);
        }
        const bool backward = key.ends_with(":backward");
        if (!backward && !key.ends_with(":forward")) continue;
        const std::string_view lanes = key.substr(0, key.rfind(':'));
        if ((is_any(lanes, {"lanes:bus", "lanes:psv"}) && is_any(value, {"1", "2"})) ||
            (is_any(lanes, {"bus:lanes", "psv:lanes"}) && is_any(value, {"yes", "designated"}))) {
            add("psv", network::direction_bit(backward));
        }
    }
    for (const Sign& sign : signs) {
        if (sign.family != "access" || sign.vehicle.empty() ||
            sign.directions == network::both_directions ||
            !is_any(sign.value, {"yes", "designated", "permissive", "destination", "delivery"})) {
            continue;
        }
        one_ways.push_back(sign);
        one_ways.back().family = "oneway";
        one_ways.back().value = "no";
    }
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
    const bool passable = is_any(
        kind, {"", "no", "gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate",
               "hampshire_gate", "sliding_beam", "entrance", "toll_booth", "border_control",
               "checkpoint", "cattle_grid", "sally_port", "height_restrictor", "arch", "coupure"});
    return passable ? Access::open : Access::closed;
}

}  // namespace

void read_way_access(const std::vector<Sign>& signs, const Tags& tags, Way& way, Unread& unread) {
    const bool is_signed = has_access_signs(signs, unread);
    for (const Profile profile : profiles) {
        const Access usual = unsigned_access(way, tags, profile);
        const Access fit = fitness(tags, profile);
        const auto meaning = [&](const Sign& sign) -> std::optional<Clause> {
            std::optional<Clause> clause = access_clause(sign, profile);
            if (clause && usual == Access::closed && !lets_in(sign, way.road_class, profile)) {
                clause->access = Access::closed;
            }
            // A general leave does not give an expressway a pavement.
            if (clause && profile == Profile::foot && sign.vehicle.empty()) {
                clause->access = std::max(clause->access, usual);
            }
            return clause;
        };
        for (const bool backward : {false, true}) {
            const Question question{"access", Subject::access, profile,
                                    network::direction_bit(backward)};
            const Access access =
                is_signed && fit != Access::closed
                    ? store(clauses_for(signs, question, meaning, {usual}), question, way.rules)
                    : usual;
            way.access[backward ? 1 : 0][static_cast<std::size_t>(profile)] = std::max(access, fit);
        }
    }
}

void read_one_way(const std::vector<Sign>& signs, const Tags& tags, Way& way, Unread& unread) {
    std::vector<Sign> own;
    for (const Sign& sign : signs) {
        if (sign.family != "oneway") continue;
        if (is_wrong_way(sign.value, false).has_value()) {
            own.push_back(sign);
        } else {
            unread.values.push_back(sign.tag());
        }
    }
    const bool is_implied = way.roundabout || way.road_class == RoadClass::motorway;
    if (own.empty() && !is_implied) return;
    add_contraflow(signs, tags, own);
    // By far the most common case, for which the rest would come to the same.
    if (own.size() == 1 && own.front().key == "oneway" && !own.front().is_conditional) {
        for (const bool backward : {false, true}) {
            if (*is_wrong_way(own.front().value, backward))
                way.wrong_way[backward ? 1 : 0] = network::motor_profiles;
        }
        return;
    }
    const auto clause_if = [](bool is_wrong) {
        return Clause{is_wrong ? Access::closed : Access::open};
    };
    for (const bool backward : {false, true}) {
        const Meaning meaning = [&](const Sign& sign) {
            return clause_if(*is_wrong_way(sign.value, backward));
        };
        for (const Profile profile : profiles) {
            const Question question{"oneway", Subject::one_way, profile,
                                    network::direction_bit(backward)};
            const Clause otherwise = clause_if(is_implied && backward && profile != Profile::foot);
            if (store(clauses_for(own, question, meaning, otherwise), question, way.rules) ==
                Access::closed) {
                way.wrong_way[backward ? 1 : 0] |= network::bit(profile);
            }
        }
    }
}

void read_node_access(const std::vector<Sign>& signs, const Tags& tags, network::Barrier& barrier,
                      Unread& unread) {
    const bool is_barrier = !is_any(tags.get("barrier"), {"", "no"});
    // The access tags of a crossing or a stop are about those who cross or stop there.
    const bool is_for_others = is_any(tags.get("highway"), {"crossing", "bus_stop"}) ||
                               !tags.get("public_transport").empty();
    if (!is_barrier && is_for_others) return;
    if (!has_access_signs(signs, unread) && !is_barrier) return;
    for (const Profile profile : profiles) {
        const Access usual = unsigned_passage(tags, profile);
        const Meaning meaning = [&](const Sign& sign) {
            // A bollard that says only access=yes or private is still in the way.
            const bool stands = usual == Access::closed && sign.vehicle.empty();
            return stands ? std::nullopt : access_clause(sign, profile);
        };
        const Question question{"access", Subject::access, profile};
        Access access =
            store(clauses_for(signs, question, meaning, {usual}), question, barrier.rules);
        if (tags.get("locked") == "yes") access = std::max(access, Access::private_road);
        barrier.access[static_cast<std::size_t>(profile)] = access;
    }
}

}  // namespace rahyab::osm
