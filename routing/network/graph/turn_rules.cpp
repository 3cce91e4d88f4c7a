#include "routing/network/graph/turn_rules.hpp"

#include <algorithm>
#include <numeric>

namespace rahyab::network {
namespace {

bool holds(const std::vector<Directed>& streets, Directed street) {
    return std::ranges::find(streets, street) != streets.end();
}

}  // namespace

TurnRules::TurnRules(const Network& network, const Phases& phases)
    : network_(network),
      phases_(phases),
      streets_(2 * network.segments.size()),
      histories_(streets_.size()) {
    std::iota(streets_.begin(), streets_.end(), 0);
    for (int index = 0; index < std::ssize(network.restrictions); ++index) add(index);
    number_arcs();
}

// A restriction that never binds still gets its arcs, so that all vehicles number them alike.
void TurnRules::add(int index) {
    const Restriction& restriction = network_.restrictions[index];
    const std::vector<Directed>& approach = restriction.approach;
    History history;
    for (const Directed street : approach) {
        history.push_back(street);
        Demand demand{index};
        if (history.size() == approach.size()) {
            demand.streets = restriction.exits;
        } else if (restriction.only) {
            demand.streets = {approach[history.size()]};
        }
        // Turning round twice on a `via` way would otherwise shake the restriction off.
        if (!restriction.only && history.size() > 1) demand.streets.push_back(reversed(street));
        states_[history].demands.push_back(std::move(demand));
    }
}

// Several plain `only` restrictions from one approach are alternatives. Those with conditions are
// not, as they may be for different hours that the phase cannot tell apart.
bool TurnRules::allows(const State& state, Directed street, Phase phase) const {
    std::optional<bool> is_an_alternative;
    for (const Demand& demand : state.demands) {
        if (!phases_.binds(demand.restriction, phase)) continue;
        const Restriction& restriction = network_.restrictions[demand.restriction];
        const bool is_named = holds(demand.streets, street);
        if (restriction.only && restriction.rules.empty()) {
            is_an_alternative = is_an_alternative.value_or(false) || is_named;
        } else if (is_named != restriction.only) {
            return false;
        }
    }
    return is_an_alternative.value_or(true);
}

void TurnRules::number_arcs() {
    std::multimap<Directed, const History*> longer;
    for (auto& [history, state] : states_) {
        if (history.size() > 1) {
            longer.emplace(history.back(), &history);
        } else {
            state.arc = history.back();
            histories_[state.arc] = &history;
        }
    }
    for (const auto& [street, history] : longer) {
        states_[*history].arc = static_cast<Arc>(streets_.size());
        streets_.push_back(street);
        histories_.push_back(history);
    }
}

std::optional<Arc> TurnRules::next(Arc from, Directed street, Phase phase) const {
    if (histories_[from] == nullptr) return street;
    std::optional<Arc> longest;
    for (History recent = *histories_[from]; !recent.empty(); recent.erase(recent.begin())) {
        const auto found = states_.find(recent);
        if (found == states_.end()) continue;
        if (!allows(found->second, street, phase)) return std::nullopt;
        History extended = recent;
        extended.push_back(street);
        const auto onward = states_.find(extended);
        if (!longest && onward != states_.end()) longest = onward->second.arc;
    }
    return longest.value_or(street);
}

}  // namespace rahyab::network
