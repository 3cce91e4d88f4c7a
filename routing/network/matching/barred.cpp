#include "routing/network/matching/barred.hpp"

#include <queue>
#include <unordered_set>

namespace rahyab::network {
namespace {

/// Outweighs any distance, so that the link with the fewest bars is found.
constexpr double bar_metres = 1e6;
constexpr double longest_walk_over_a_bridge_m = 50;

/// Junctions in order of their distance along segments in either direction.
class Flood {
public:
    struct Front {
        double metres = 0;
        int junction = 0;
        int note = -1;  ///< The caller's own.

        auto operator<=>(const Front&) const = default;
    };

    void offer(const Front& front) { queue_.push(front); }

    std::optional<Front> next() {
        while (!queue_.empty()) {
            const Front front = queue_.top();
            queue_.pop();
            if (done_.insert(front.junction).second) return front;
        }
        return std::nullopt;
    }

private:
    std::priority_queue<Front, std::vector<Front>, std::greater<>> queue_;
    std::unordered_set<int> done_;
};

/// A plain one-way rule is no obstacle to name, but one that shuts both directions is.
std::optional<Obstacle> obstacle_on(const Graph& graph, Directed street) {
    const Network& network = graph.network();
    const bool is_shut = !graph.is_open(street) && !graph.is_open(reversed(street));
    std::optional<Bar> best;
    for (const Directed side : {street, reversed(street)}) {
        if (graph.is_open(side)) continue;
        const std::optional<Bar> bar =
            bar_on(network, side, graph.vehicle(), graph.phases().occasion());
        if (!bar) continue;
        // Version 1 files cannot tell a one-way street from one that is closed in one direction.
        const bool is_one_way = bar->subject <= Subject::one_way && bar->source.empty();
        if (is_one_way ? is_shut && !best : !best || best->source.empty()) best = bar;
    }
    if (!best) return std::nullopt;
    return Obstacle{*best, network.segment(street).way};
}

bool is_for_vehicles(const Graph& graph, Directed street) {
    const Way& way = graph.network().way(street);
    return way.road_class <= RoadClass::pedestrian || graph.is_open(street) ||
           graph.is_open(reversed(street));
}

}  // namespace

std::optional<Obstacle> find_obstacle(const Graph& graph, int segment) {
    const Network& network = graph.network();
    if (auto own = obstacle_on(graph, directed(segment, false))) return own;

    std::vector<Obstacle> obstacles;
    const auto meet = [&](Flood::Front& front, Obstacle obstacle) {
        front.metres += bar_metres;
        if (front.note >= 0) return;
        front.note = static_cast<int>(obstacles.size());
        obstacles.push_back(std::move(obstacle));
    };
    Flood flood;
    const auto arrive = [&](Flood::Front front, Directed street) {
        front.junction = network.head(street);
        if (auto bar =
                bar_at(network, front.junction, graph.vehicle(), graph.phases().occasion())) {
            meet(front, {std::move(*bar), network.segment(street).way, true});
        }
        flood.offer(front);
    };
    for (const bool backward : {false, true}) arrive({}, directed(segment, backward));
    while (const std::optional<Flood::Front> front = flood.next()) {
        for (const Directed street : graph.leaving(front->junction)) {
            if (is_reached(std::array{&graph}, segment_of(street))) {
                return front->note < 0 ? std::nullopt : std::optional(obstacles[front->note]);
            }
            if (!is_for_vehicles(graph, street)) continue;
            Flood::Front onward = *front;
            onward.metres += graph.metres(street);
            if (auto obstacle = obstacle_on(graph, street)) meet(onward, std::move(*obstacle));
            arrive(onward, street);
        }
    }
    return std::nullopt;
}

std::vector<int> streets_on_foot(const Graph& graph, const Projection& from, double metres,
                                 const std::function<bool(int)>& accept) {
    const Network& network = graph.network();
    const Segment& own = network.segments[from.segment];
    Flood flood;
    flood.offer({from.metres_away + from.offset, own.from});
    flood.offer({from.metres_away + own.metres - from.offset, own.to});
    std::vector<int> found;
    while (const std::optional<Flood::Front> front = flood.next()) {
        if (front->metres > metres || !found.empty()) break;
        for (const Directed street : graph.leaving(front->junction)) {
            if (accept(segment_of(street))) found.push_back(segment_of(street));
            const Way& way = network.way(street);
            const double walked = front->metres + graph.metres(street);
            if (way.road_class == RoadClass::motorway) continue;
            if (way.bridge && walked > longest_walk_over_a_bridge_m) continue;
            flood.offer({walked, network.head(street)});
        }
    }
    return found;
}

}  // namespace rahyab::network
