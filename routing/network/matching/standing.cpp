#include "routing/network/matching/standing.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::network {
namespace {

// How much farther away than it is each kind of street counts. An expressway loses to any other.
constexpr double private_drive_m = 25;
constexpr double slip_road_m = 50;
constexpr double expressway_m = 1e6;

/// Another street is nearly as near if it is only so much farther. Each costs the search time, so
/// the wider margin is for dead ends, where the choice saves most.
constexpr double slack_m = 3;
constexpr double dead_end_slack_m = 12;
constexpr std::size_t most_junctions_of_a_dead_end = 12;
constexpr std::size_t most_streets = 3;
/// A street in much the same direction as a nearer one lies behind it, or is more of the same.
constexpr double least_degrees_apart = 60;

/// A street that is barred is the stop's own only if it is nearer by this much.
constexpr double clearly_nearer_m = 5;
/// So near, a stop is served from another street without a path between the two.
constexpr double next_door_m = 30;
/// How much longer than the straight line a walk may be.
constexpr double winding = 2;

class StandingFinder {
public:
    StandingFinder(const SegmentIndex& index, const Graph& graph, const StopSite& stop)
        : index_(index), graph_(graph), graphs_{&graph}, stop_(stop) {}

    Standing on_named_way() const {
        const auto is_named = [&](int segment) { return way(segment).osm_id == *stop_.way_id; };
        Standing standing{.nearest = index_.nearest(stop_.at, is_named)};
        if (!standing.nearest || standing.nearest->metres_away > stop_.farthest_metres) {
            return standing;
        }
        const std::vector<Projection> reached = index_.within(
            stop_.at, std::min(standing.nearest->metres_away + next_door_m, stop_.farthest_metres),
            [&](int segment) { return is_named(segment) && is_reached(graphs_, segment); });
        if (reached.empty()) {
            standing.own_street = standing.nearest;
            standing.obstacle = find_obstacle(graph_, standing.nearest->segment);
        } else {
            standing.snaps = {snap_at(graphs_, reached.front(), stop_.side)};
        }
        return standing;
    }

    Standing on_any_street() const {
        const auto suits = [this](int segment) { return may_stand_on(segment); };
        Standing standing{.nearest = index_.nearest(stop_.at, suits)};
        if (!standing.nearest) return standing;
        const double metres = standing.nearest->metres_away;
        find_own_street(standing);
        if (standing.obstacle && metres > next_door_m) {
            standing.snaps = where_it_is_walked_to(*standing.own_street);
        } else if (metres <= stop_.farthest_metres) {
            const double reach = metres + handicap(standing.nearest->segment) + dead_end_slack_m;
            standing.snaps =
                choose(index_.within(stop_.at, std::min(reach, stop_.farthest_metres), suits));
        }
        return standing;
    }

private:
    const Way& way(int segment) const { return graph_.network().way(directed(segment, false)); }

    Access access(int segment) const {
        return std::min(graph_.access(directed(segment, false)),
                        graph_.access(directed(segment, true)));
    }

    bool may_stand_on(int segment) const {
        return !way(segment).no_stopping && is_reached(graphs_, segment);
    }

    double handicap(int segment) const {
        const Way& street = way(segment);
        if (street.expressway) return expressway_m;
        if (street.link) return slip_road_m;
        return street.driveway || access(segment) == Access::private_road ? private_drive_m : 0;
    }

    /// One that houses stand on and that some vehicle drives along.
    bool is_street(int segment) const {
        const Way& street = way(segment);
        if (street.no_stopping || street.link || street.expressway || street.driveway) return false;
        return street.road_class <= RoadClass::service ||
               (street.road_class == RoadClass::pedestrian && has_hours(street.rules));
    }

    void find_own_street(Standing& standing) const {
        const double metres =
            std::min(standing.nearest->metres_away - clearly_nearer_m, stop_.farthest_metres);
        if (metres < 0) return;
        const std::vector<Projection> nearer =
            index_.within(stop_.at, metres, [this](int segment) { return is_street(segment); });
        if (nearer.empty()) return;
        standing.own_street = nearer.front();
        standing.obstacle = find_obstacle(graph_, nearer.front().segment);
    }

    std::vector<Snap> where_it_is_walked_to(const Projection& own) const {
        const auto suits = [this](int segment) {
            return may_stand_on(segment) &&
                   project(graph_.network(), segment, stop_.at).metres_away <=
                       stop_.farthest_metres;
        };
        std::vector<Projection> places;
        const double longest_walk = winding * stop_.farthest_metres;
        for (const int segment : streets_on_foot(graph_, own, longest_walk, suits)) {
            places.push_back(project(graph_.network(), segment, stop_.at));
        }
        std::ranges::stable_sort(places, {}, &Projection::metres_away);
        return choose(places);
    }

    /// Offering a street with a stricter access would make a short cut of it.
    bool is_as_good(const Projection& other, const Projection& best) const {
        const double farther = other.metres_away - best.metres_away;
        return handicap(other.segment) <= handicap(best.segment) &&
               access(other.segment) <= access(best.segment) &&
               (farther <= slack_m || (farther <= dead_end_slack_m && is_dead_end(best.segment)));
    }

    /// Whether only a few streets lie beyond it, and no other way out.
    bool leads_nowhere(Directed street) const {
        const Network& network = graph_.network();
        std::vector<int> junctions{network.head(street)};
        for (std::size_t next = 0; next < junctions.size(); ++next) {
            for (const Directed onward : graph_.leaving(junctions[next])) {
                const int segment = segment_of(onward);
                if (segment == segment_of(street) || !is_reached(graphs_, segment)) continue;
                const int head = network.head(onward);
                if (std::ranges::count(junctions, head) == 0) junctions.push_back(head);
                if (head == network.tail(street) || junctions.size() > most_junctions_of_a_dead_end)
                    return false;
            }
        }
        return true;
    }

    bool is_dead_end(int segment) const {
        return leads_nowhere(directed(segment, false)) || leads_nowhere(directed(segment, true));
    }

    bool is_apart(const Projection& other, const Projection& taken) const {
        if (other.segment == taken.segment || metres_between(other.at, taken.at) < 1) return false;
        const double degrees = turn_angle(bearing(stop_.at, taken.at), bearing(stop_.at, other.at));
        return std::abs(degrees) >= least_degrees_apart;
    }

    /// `places` has the nearest first.
    std::vector<Snap> choose(const std::vector<Projection>& places) const {
        if (places.empty()) return {};
        const Projection& best = *std::ranges::min_element(places, {}, [&](const Projection& one) {
            return one.metres_away + handicap(one.segment);
        });
        std::vector<Snap> snaps{snap_at(graphs_, best, stop_.side)};
        for (const Projection& other : places) {
            const auto is_new = [&](const Snap& taken) { return is_apart(other, taken.place); };
            if (snaps.size() < most_streets && std::ranges::all_of(snaps, is_new) &&
                is_as_good(other, best)) {
                snaps.push_back(snap_at(graphs_, other, stop_.side));
            }
        }
        if (!std::ranges::all_of(snaps, &Snap::wrong_side)) {
            std::erase_if(snaps, [](const Snap& snap) { return snap.wrong_side; });
        }
        return snaps;
    }

    const SegmentIndex& index_;
    const Graph& graph_;
    std::array<const Graph*, 1> graphs_;
    const StopSite& stop_;
};

}  // namespace

Standing find_standing(const SegmentIndex& index, const Graph& graph, const StopSite& stop) {
    const StandingFinder finder(index, graph, stop);
    return stop.way_id ? finder.on_named_way() : finder.on_any_street();
}

}  // namespace rahyab::network
