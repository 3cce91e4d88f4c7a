// A search outward from one point against the clock, for single routes, service areas and walks.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "routing/network/graph/metric.hpp"
#include "routing/network/traffic/pace.hpp"

namespace rahyab::network {

enum class Measure { time, distance };

/// What a query minimises.
struct Goal {
    Measure measure = Measure::time;
    double u_turn_metres = 1000;  ///< Turning round at a junction weighs as much as this far.
};

/// The goal under steady traffic, with metres as the amount. `pace` must outlive it.
Metric goal_metric(const Pace& pace, Goal goal, Regime regime = {});

class Reach {
public:
    /// Where the search stands at one end of a stretch.
    struct Progress {
        double weight = unreachable;
        double metres = 0;
        double seconds = 0;
        bool may_wait = false;       ///< It has passed a street that never closes.
        bool meets_closure = false;  ///< It has passed something that closes at some hour.
    };

    struct Visit {
        Arc arc = 0;
        double from = 0;  ///< The offset where the stretch starts: 0, except at the search's start.
        Progress progress;
        int previous = -1;
    };

    /// `pace` must outlive it. One object serves many searches, but one thread.
    Reach(const Pace& pace, Goal goal);

    /// `limit` is in the goal's seconds or metres.
    void search(std::span<const Position> from, double depart, double limit = unreachable);

    /// The arcs that the last search entered, in order of weight.
    const std::vector<Visit>& visits() const { return visits_; }

    /// On from the start of a visit to an offset of its arc.
    Progress advance(const Visit& visit, double offset) const;

    std::optional<Progress> progress_at(std::span<const Position> to) const;
    /// The path to `to` as driven, with any wait for a closed zone at a lawful place.
    std::optional<Journey> journey(std::span<const Position> to) const;

private:
    struct Arrival {
        int visit = -1;
        double offset = 0;
        Progress progress;
    };

    Arrival best_arrival(std::span<const Position> to) const;
    Progress after_turn(const Progress& before, const Turn& turn) const;
    bool cuts_through(const Visit& visit);

    const Pace& pace_;
    Goal goal_;
    double depart_ = 0;
    int start_count_ = 0;  ///< The first visits are the starting positions.
    std::vector<Visit> visits_;
    std::vector<int> visit_of_arc_;
    std::vector<int> fewest_intrusions_;  ///< By neighbourhood.
};

}  // namespace rahyab::network
