// Turn restrictions as an automaton whose states are arcs. A restriction over ways needs to know
// how a vehicle came, so each start of its approach gets an arc of its own.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "routing/network/graph/graph.hpp"

namespace rahyab::network {

class TurnRules {
public:
    TurnRules(const Network& network, Profile profile);

    /// Each arc's directed segment: first the plain arcs, then the others in ascending order.
    const std::vector<Directed>& streets() const { return streets_; }

    /// The arc reached by turning into `street`, or nothing if that is banned.
    std::optional<Arc> next(Arc from, Directed street) const;

private:
    /// The directed segments driven last, the latest at the end.
    using History = std::vector<Directed>;

    struct Rule {
        Arc arc = 0;
        std::vector<Directed> banned;
        /// Set by `only` restrictions. Several from one approach are taken as alternatives.
        std::optional<std::vector<Directed>> allowed;
    };

    void add(const Restriction& restriction, bool applies);
    void number_arcs();

    std::map<History, Rule> rules_;
    std::vector<Directed> streets_;
    std::vector<const History*> histories_;  ///< By arc; null where no restriction is near.
};

}  // namespace rahyab::network
