// The one reading of keys of the form key[:vehicle][:direction][:conditional]. The narrower vehicle
// wins, then the direction, then the condition, and of several conditions the last.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osm/values.hpp"
#include "routing/network/store/rules.hpp"

namespace rahyab::osm {

/// The tags, as key=value, of which something could not be read.
struct Unread {
    std::vector<std::string> limits;
    std::vector<std::string> conditions;
    std::vector<std::string> values;  ///< Of access and one-way keys.
};

/// One value of one tag.
struct Sign {
    std::string_view family;   ///< Such as `maxweight`; `access` for a bare vehicle.
    std::string_view vehicle;  ///< Empty for all.
    network::Directions directions = network::both_directions;
    std::string_view value;
    bool is_conditional = false;
    network::Condition when = {};
    std::string_view key = {};
    std::string_view text = {};  ///< The tag's whole value.

    std::string tag() const { return std::string(key) + '=' + std::string(text); }
};

/// The signs of the tags, whose text must outlive them.
std::vector<Sign> read_signs(const Tags& tags, Unread& unread);

struct Question {
    std::string_view family;
    network::Subject subject = network::Subject::access;
    network::Profile profile = network::Profile::car;
    /// With both, as at a node, a sign for one direction may or may not hold.
    network::Directions directions = network::both_directions;
};

/// The access or limit that a sign states; nothing to pass it over.
using Meaning = std::function<std::optional<network::Clause>(const Sign&)>;

/// What the signs of one family say, ending with `otherwise` unless one of them always holds.
/// Where nothing but doubt is left, that is a single clause: the strictest.
std::vector<network::Clause> clauses_for(const std::vector<Sign>& signs, const Question& question,
                                         const Meaning& meaning,
                                         const network::Clause& otherwise = {});

/// Adds the question's profile to a rule that says the same, or else a new rule.
void add_rule(network::Rules& rules, const Question& question,
              std::vector<network::Clause> clauses);

}  // namespace rahyab::osm
