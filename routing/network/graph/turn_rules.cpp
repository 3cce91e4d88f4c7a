#include "routing/network/graph/turn_rules.hpp"

#include <algorithm>
#include <numeric>

namespace rahyab::network {
namespace {

bool holds(const std::vector<Directed>& streets, Directed street) {
    return std::ranges::find(streets, street) != streets.end();
}

}  // namespace

TurnRules::TurnRules(const Network& network, Profile profile)
    : streets_(2 * network.segments.size()), histories_(streets_.size()) {
    std::iota(streets_.begin(), streets_.end(), 0);
    for (const Restriction& restriction : network.restrictions) {
        add(restriction, (restriction.profiles & bit(profile)) != 0);
    }
    number_arcs();
}

// A restriction that does not apply still gets its arcs, so that all profiles number them alike.
void TurnRules::add(const Restriction& restriction, bool applies) {
    const std::vector<Directed>& approach = restriction.approach;
    History history;
    for (const Directed street : approach) {
        history.push_back(street);
        Rule& rule = rules_[history];
        if (!applies) continue;
        const bool is_last = history.size() == approach.size();
        const std::vector<Directed> next =
            is_last ? restriction.exits : std::vector{approach[history.size()]};
        if (restriction.only) {
            if (!rule.allowed) rule.allowed.emplace();
            rule.allowed->insert(rule.allowed->end(), next.begin(), next.end());
            continue;
        }
        if (is_last) rule.banned.insert(rule.banned.end(), next.begin(), next.end());
        // Turning round twice on a `via` way would otherwise shake the restriction off.
        if (history.size() > 1) rule.banned.push_back(reversed(street));
    }
}

void TurnRules::number_arcs() {
    std::multimap<Directed, const History*> longer;
    for (auto& [history, rule] : rules_) {
        if (history.size() > 1) {
            longer.emplace(history.back(), &history);
        } else {
            rule.arc = history.back();
            histories_[rule.arc] = &history;
        }
    }
    for (const auto& [street, history] : longer) {
        rules_[*history].arc = static_cast<Arc>(streets_.size());
        streets_.push_back(street);
        histories_.push_back(history);
    }
}

std::optional<Arc> TurnRules::next(Arc from, Directed street) const {
    if (histories_[from] == nullptr) return street;
    std::optional<Arc> longest;
    for (History recent = *histories_[from]; !recent.empty(); recent.erase(recent.begin())) {
        const auto found = rules_.find(recent);
        if (found == rules_.end()) continue;
        const Rule& rule = found->second;
        if (holds(rule.banned, street)) return std::nullopt;
        if (rule.allowed && !holds(*rule.allowed, street)) return std::nullopt;
        History extended = recent;
        extended.push_back(street);
        const auto onward = rules_.find(extended);
        if (!longest && onward != rules_.end()) longest = onward->second.arc;
    }
    return longest.value_or(street);
}

}  // namespace rahyab::network
