#include "routing/travel/worthwhile_hours.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <unordered_map>
#include <utility>

#include "routing/network/graph/metric.hpp"
#include "routing/travel/street_vehicle.hpp"

namespace rahyab::travel {
namespace {

using network::Arc;
using network::Graph;
using network::metres_between;
using network::Phase;
using network::Turn;
using network::unreachable;
using Arcs = std::vector<Arc>;
using Hours = std::set<double>;

constexpr double fastest_kmh = 130;
/// On a map of more arcs the search overrates what is left, and settles for a nearly best way.
constexpr int most_arcs_for_exact_ways = 20'000;
constexpr double haste = 1.7;
constexpr double u_turn_metres = 300;
/// On the way to an errand that is cut off: for each intrusion, and each turn that has hours.
constexpr double reluctance_metres = 500;
/// Carrying a bin one metre there and back takes as long as driving this far.
constexpr double driven_per_metre_on_foot = 10;

constexpr std::size_t most_tour_points = 150;
constexpr std::size_t most_sites = 4;
constexpr std::size_t most_legs_of_a_site = 6;
constexpr double errands_of_a_trip = 60;

/// The share of the driving that a period must save: a small search has time to spare.
double least_saving(std::size_t errands) {
    return std::min(0.02, static_cast<double>(errands) / 20'000);
}

struct Way {
    double effort = unreachable;
    Hours hours;  ///< At which something on it changes.
};

/// A* over whatever is open in some phase, each street and turn at its best.
class WayFinder {
public:
    WayFinder(const Graph& graph, double share_for_time)
        : graph_(graph), share_for_time_(share_for_time) {}

    Way find(const Arcs& from, const Arcs& to, bool may_intrude) const {
        using Entry = std::pair<double, Arc>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        std::unordered_map<Arc, Label> labels;
        const LonLat goal = tail_of(to.front());
        const double rating = graph_.arc_count() > most_arcs_for_exact_ways ? haste : 1;
        const auto offer = [&](Arc arc, double effort, Arc previous) {
            Label& label = labels[arc];
            if (label.is_done || effort >= label.effort) return;
            label = {effort, previous};
            queue.emplace(effort + rating * along(metres_between(tail_of(arc), goal), fastest_kmh),
                          arc);
        };
        for (const Arc arc : from) offer(arc, 0, -1);
        while (!queue.empty()) {
            const Arc arc = queue.top().second;
            queue.pop();
            if (std::exchange(labels[arc].is_done, true)) continue;
            if (std::ranges::count(to, arc) > 0) return way_to(arc, labels);
            const double at_head = labels[arc].effort + along(graph_.metres(arc), best_kmh(arc));
            for (const Turn& turn : graph_.turns(arc)) {
                offer(turn.to, at_head + turning(turn, may_intrude), arc);
            }
        }
        return {};
    }

    void add_hours(Arc arc, Hours& hours) const {
        if (!graph_.phases().street_varies(graph_.street(arc))) return;
        add_changes([&](Phase phase) { return graph_.ruling(arc, phase); }, hours);
    }

private:
    struct Label {
        double effort = unreachable;
        Arc previous = -1;
        bool is_done = false;
    };

    LonLat tail_of(Arc arc) const {
        const network::Directed street = graph_.street(arc);
        const auto line = graph_.network().vertices_of(graph_.network().segment(street));
        return (network::is_backward(street) ? line.back() : line.front()).degrees();
    }

    double along(double metres, double kmh) const {
        return metres * (1 - share_for_time_ + share_for_time_ * ordinary_kmh / kmh);
    }

    double best_kmh(Arc arc) const {
        double kmh = graph_.ruling(arc).free_kmh;
        if (!graph_.phases().street_varies(graph_.street(arc))) return kmh;
        for (const Phase phase : graph_.phases().all()) {
            kmh = std::max(kmh, graph_.ruling(arc, phase).free_kmh);
        }
        return kmh;
    }

    double turning(const Turn& turn, bool may_intrude) const {
        const auto effort_of = [&](const Turn& taken) {
            if (taken.intrudes && !may_intrude) return unreachable;
            return (taken.kind == network::TurnKind::onward ? 0 : u_turn_metres) +
                   (taken.intrudes ? reluctance_metres : 0);
        };
        if (!turn.varies()) return effort_of(turn);
        double least = unreachable;
        for (const Phase phase : graph_.phases().all()) {
            if (const auto taken = graph_.turn_in(turn, phase)) {
                least = std::min(least, effort_of(*taken));
            }
        }
        return least + (may_intrude ? reluctance_metres : 0);
    }

    template <typename State>
    void add_changes(State state_in, Hours& hours) const {
        const network::Phases& phases = graph_.phases();
        for (auto now = phases.period_at(-unreachable); now.end < unreachable;) {
            const auto next = phases.period_at(now.end);
            if (state_in(now.phase) != state_in(next.phase)) hours.insert(now.end);
            now = next;
        }
    }

    Way way_to(Arc end, const std::unordered_map<Arc, Label>& labels) const {
        Way way{labels.at(end).effort};
        for (Arc arc = end; arc >= 0; arc = labels.at(arc).previous) {
            add_hours(arc, way.hours);
            const Arc previous = labels.at(arc).previous;
            if (previous < 0 || !graph_.turn(previous, arc).varies()) continue;
            const Turn& turn = graph_.turn(previous, arc);
            add_changes([&](Phase phase) { return graph_.turn_in(turn, phase); }, way.hours);
        }
        return way;
    }

    const Graph& graph_;
    double share_for_time_;
};

/// An arc of the largest part that the vehicle may roam at every hour, or -1.
Arc public_arc(const Graph& graph) {
    std::vector<int> sizes(graph.arc_count());
    Arc best = -1;
    for (Arc arc = 0; arc < graph.arc_count(); ++arc) {
        if (!graph.is_open(arc)) continue;
        const int size = ++sizes[graph.neighbourhood(arc)];
        if (best < 0 || size > sizes[graph.neighbourhood(best)]) best = arc;
    }
    return best;
}

/// Evenly spread through the list.
std::vector<LonLat> sample(const std::vector<Errand>& errands, std::size_t most) {
    const std::size_t count = std::min(most, errands.size());
    std::vector<LonLat> points;
    points.reserve(count);
    for (std::size_t index = 0; index < count; ++index) {
        points.push_back(errands[index * errands.size() / count].at);
    }
    return points;
}

void order_by_nearest_neighbour(std::vector<LonLat>& points) {
    for (auto last = points.begin(); points.end() - last > 2; ++last) {
        const auto metres = [&](LonLat point) { return metres_between(*last, point); };
        std::iter_swap(last + 1, std::ranges::min_element(last + 1, points.end(), {}, metres));
    }
}

class HourWeigher {
public:
    HourWeigher(const TimedStreets& streets, Arc hub)
        : streets_(streets),
          timed_(streets.timed, streets.share_for_time),
          strict_(streets.strict, streets.share_for_time),
          hub_(hub) {}

    /// Credits the hours that open an errand which the strictest rules cut off.
    void weigh_access(const Errand& errand) {
        const auto can_be_done = [&](const Graph& graph) {
            return std::ranges::find_if(errand.choices, [&](const Arcs& arcs) {
                return std::ranges::all_of(
                    arcs, [&](Arc arc) { return graph.component(arc) == graph.component(hub_); });
            });
        };
        if (can_be_done(streets_.strict) != errand.choices.end()) return;
        const auto choice = can_be_done(streets_.timed);
        if (choice == errand.choices.end()) return;
        const Arcs outside = public_arcs_near(errand.at);
        Hours hours = timed_.find(outside, {choice->front()}, true).hours;
        hours.merge(timed_.find({choice->back()}, outside, true).hours);
        for (const Arc arc : *choice) timed_.add_hours(arc, hours);
        savings_[hours] += driven_per_metre_on_foot * errand.metres_on_foot;
    }

    /// Credits the hours that shorten the drives between two points, made `times` in all.
    void weigh_legs(LonLat one, LonLat other, double times) {
        const std::array ends{public_arcs_near(one), public_arcs_near(other)};
        for (const int from : {0, 1}) {
            const Way best = timed_.find(ends[from], ends[1 - from], false);
            if (best.effort == unreachable) continue;
            total_ += times / 2 * best.effort;
            if (best.hours.empty()) continue;
            const double saved =
                strict_.find(ends[from], ends[1 - from], false).effort - best.effort;
            if (saved > 0) savings_[best.hours] += times / 2 * saved;
        }
    }

    Hours worthwhile(double share) const {
        Hours chosen;
        for (const auto& [hours, saved] : savings_) {
            if (saved < share * total_ * static_cast<double>(hours.size())) continue;
            chosen.insert(hours.begin(), hours.end());
        }
        return chosen;
    }

private:
    Arcs public_arcs(int segment) const {
        const Graph& graph = streets_.strict;
        Arcs arcs;
        for (const bool backward : {false, true}) {
            for (const Arc arc : graph.arcs_of(network::directed(segment, backward))) {
                if (graph.neighbourhood(arc) == graph.neighbourhood(hub_)) arcs.push_back(arc);
            }
        }
        return arcs;
    }

    Arcs public_arcs_near(LonLat point) const {
        const auto is_public = [this](int segment) { return !public_arcs(segment).empty(); };
        return public_arcs(streets_.index.nearest(point, is_public).value().segment);
    }

    const TimedStreets& streets_;
    WayFinder timed_;
    WayFinder strict_;
    Arc hub_;
    std::map<Hours, double> savings_;
    double total_ = 0;
};

}  // namespace

std::set<double> worthwhile_hours(const TimedStreets& streets, const std::vector<Errand>& sites,
                                  const std::vector<Errand>& work) {
    const Arc hub = public_arc(streets.strict);
    if (hub < 0) {
        const std::vector<double> all =
            rule_changes(streets.timed.network(), streets.timed.phases().occasion());
        return {all.begin(), all.end()};
    }
    HourWeigher weigher(streets, hub);
    for (const Errand& errand : sites) weigher.weigh_access(errand);
    for (const Errand& errand : work) weigher.weigh_access(errand);

    // The length of a tour grows with the root of the number of its points.
    const auto count = static_cast<double>(work.size());
    std::vector<LonLat> tour = sample(work, most_tour_points);
    order_by_nearest_neighbour(tour);
    for (std::size_t next = 1; next < tour.size(); ++next) {
        weigher.weigh_legs(tour[next - 1], tour[next], std::sqrt(count / tour.size()));
    }
    const std::vector<LonLat> bases = sample(sites, most_sites);
    const std::vector<LonLat> ends = sample(work, most_legs_of_a_site);
    const double trips = std::ceil(count / errands_of_a_trip);
    for (const LonLat base : bases) {
        for (const LonLat end : ends) {
            weigher.weigh_legs(base, end, 2 * trips / (bases.size() * ends.size()));
        }
        if (base != bases.front()) weigher.weigh_legs(base, bases.front(), 1);
    }
    return weigher.worthwhile(least_saving(work.size()));
}

}  // namespace rahyab::travel
