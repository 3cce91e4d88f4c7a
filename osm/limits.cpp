#include "osm/limits.hpp"

#include <algorithm>

namespace rahyab::osm {
namespace {

using network::Clause;
using network::no_limit;
using network::Profile;
using network::Size;
using network::Subject;

/// No sign limits a height or width to so many metres.
constexpr float surely_centimetres = 100;

std::optional<float> parse_clearance(std::string_view value) {
    const std::optional<float> metres = parse_metres(value);
    return metres >= surely_centimetres ? *metres / 100 : metres;
}

struct Family {
    std::string_view key;
    Subject subject;
    std::optional<float> (*parse)(std::string_view);
    float Size::*plain = nullptr;
};

/// Each holds by itself: leave from a signed height does not raise the bridge.
constexpr auto size_families = std::to_array<Family>({
    {"maxweight", Subject::weight, parse_tonnes, &Size::tonnes},
    {"maxweightrating", Subject::weight, parse_tonnes, &Size::tonnes},
    {"maxgcweight", Subject::weight, parse_tonnes, &Size::tonnes},
    {"maxgcweightrating", Subject::weight, parse_tonnes, &Size::tonnes},
    {"maxaxleload", Subject::axle_load, parse_tonnes},
    {"maxheight", Subject::height, parse_clearance, &Size::height_m},
    {"maxheight:physical", Subject::height, parse_clearance, &Size::height_m},
    {"maxwidth", Subject::width, parse_clearance, &Size::width_m},
    {"maxwidth:physical", Subject::width, parse_clearance, &Size::width_m},
    {"width", Subject::width, parse_metres, &Size::width_m},
    {"est_width", Subject::width, parse_metres, &Size::width_m},
    {"maxlength", Subject::length, parse_metres, &Size::length_m},
});
constexpr Family speed_family{"maxspeed", Subject::speed, parse_kmh};

/// The family's signs that can be read.
std::vector<Sign> readable(const std::vector<Sign>& signs, const Family& family, Unread& unread) {
    std::vector<Sign> own;
    for (const Sign& sign : signs) {
        if (sign.family != family.key) continue;
        if (family.parse(sign.value)) {
            own.push_back(sign);
        } else {
            unread.limits.push_back(sign.tag());
        }
    }
    return own;
}

bool is_for_all(const Sign& sign) {
    return sign.vehicle.empty() && !sign.is_conditional;
}

void add_rules(const std::vector<Sign>& signs, const Family& family, bool at_node, float otherwise,
               network::Rules& rules) {
    const Meaning meaning = [&](const Sign& sign) {
        return Clause{.limit = family.parse(sign.value).value()};
    };
    const bool by_direction = !at_node && std::ranges::any_of(signs, [](const Sign& sign) {
        return sign.directions != network::both_directions;
    });
    for (const Profile profile : {Profile::car, Profile::truck, Profile::bus}) {
        for (const bool backward : {false, true}) {
            const Question question{
                family.key, family.subject, profile,
                by_direction ? network::direction_bit(backward) : network::both_directions};
            std::vector<Clause> clauses =
                clauses_for(signs, question, meaning, {.limit = otherwise});
            if (clauses.size() > 1 || clauses.front().limit != no_limit) {
                add_rule(rules, question, std::move(clauses));
            }
            if (!by_direction) break;
        }
    }
}

float zone_limit(const Tags& tags) {
    for (const std::string_view key : {"maxspeed:type", "zone:maxspeed", "source:maxspeed"}) {
        if (const std::optional<float> kmh = parse_kmh(tags.get(key))) return *kmh;
    }
    return no_limit;
}

}  // namespace

void read_size_limits(const std::vector<Sign>& signs, bool at_node, Size& limits,
                      network::Rules& rules, Unread& unread) {
    bool has_width = false;
    for (const Family& family : size_families) {
        const std::vector<Sign> own = readable(signs, family, unread);
        if (own.empty() || (family.key == "est_width" && has_width)) continue;
        has_width = has_width || family.key == "width";
        const Sign& first = own.front();
        if (family.plain != nullptr && own.size() == 1 && is_for_all(first) &&
            first.directions == network::both_directions) {
            limits.*family.plain = std::min(limits.*family.plain, *family.parse(first.value));
        } else {
            add_rules(own, family, at_node, no_limit, rules);
        }
    }
}

void read_speed_limits(const std::vector<Sign>& signs, const Tags& tags, network::Way& way,
                       Unread& unread) {
    std::vector<Sign> own = readable(signs, speed_family, unread);
    if (!std::ranges::all_of(own, is_for_all)) {
        add_rules(own, speed_family, false, zone_limit(tags), way.rules);
        return;
    }
    way.limit_kmh.fill(zone_limit(tags));
    // The sign for both directions comes first, so that one for a single direction replaces it.
    std::ranges::sort(own, std::greater{}, &Sign::directions);
    for (const Sign& sign : own) {
        for (const bool backward : {false, true}) {
            if ((sign.directions & network::direction_bit(backward)) == 0) continue;
            way.limit_kmh[backward ? 1 : 0] = *parse_kmh(sign.value);
        }
    }
}

}  // namespace rahyab::osm
