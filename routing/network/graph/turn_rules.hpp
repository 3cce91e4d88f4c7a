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
    /// Both must outlive it.
    TurnRules(const Network& network, const Phases& phases);

    /// Each arc's directed segment: first the plain arcs, then the others in ascending order.
    const std::vector<Directed>& streets() const { return streets_; }

    /// The arc reached by turning into `street`, or nothing if that is banned.
    std::optional<Arc> next(Arc from, Directed street, Phase phase) const;

private:
    /// The directed segments driven last, the latest at the end.
    using History = std::vector<Directed>;

    /// What one restriction has to say after some history.
    struct Demand {
        int restriction = 0;
        std::vector<Directed> streets;  ///< The banned ones, or for an `only` the allowed ones.
    };

    struct State {
        Arc arc = 0;
        std::vector<Demand> demands;
    };

    void add(int index);
    bool allows(const State& state, Directed street, Phase phase) const;
    void number_arcs();

    const Network& network_;
    const Phases& phases_;
    std::map<History, State> states_;
    std::vector<Directed> streets_;
    std::vector<const History*> histories_;  ///< By arc; null where no restriction is near.
};

}  // namespace rahyab::network
