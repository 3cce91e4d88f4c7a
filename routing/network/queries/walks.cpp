#include "routing/network/queries/walks.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"
#include "routing/base/parallel.hpp"
#include "routing/network/queries/reach.hpp"
#include "routing/network/queries/trace.hpp"

namespace rahyab::network {
namespace {

Snap onto_footway(const SegmentIndex& index, const Graph& graph, LonLat point) {
    std::optional<Snap> found = snap_endpoint(index, graph, point);
    if (!found) throw InputError(tr("the map has no way that is open to people on foot"));
    return std::move(*found);
}

/// Calls `use(index, reach, metres)` after a search from each home, where `metres` is the step
/// from its door onto the network.
template <typename Use>
void search_from(const Pace& pace, const SegmentIndex& index, std::span<const Home> homes,
                 int threads, Use use) {
    std::vector<Reach> searches(thread_count(threads), Reach(pace, {Measure::distance}));
    parallel_for(homes.size(), threads, [&](std::size_t home, int worker) {
        const Snap door = onto_footway(index, pace.graph(), homes[home].at);
        const double step = door.place.metres_away;
        searches[worker].search(door.positions, 0, homes[home].longest_walk_m - step);
        use(home, searches[worker], step);
    });
}

}  // namespace

Walks::Walks(const std::shared_ptr<const Network>& network, std::span<const LonLat> stops)
    : pace_(std::make_shared<Graph>(network, usual_vehicle(Profile::foot)), {}),
      index_(network),
      stops_on_arc_(pace_.graph().arc_count()) {
    for (const LonLat at : stops) {
        const Snap snap = onto_footway(index_, pace_.graph(), at);
        for (const Position position : snap.positions) {
            stops_on_arc_[position.arc].push_back(static_cast<int>(stops_.size()));
        }
        stops_.push_back({at, snap});
    }
}

std::vector<std::vector<Walk>> Walks::from(std::span<const Home> homes, int threads) const {
    std::vector<std::vector<Walk>> walks(homes.size());
    const auto gather = [&](std::size_t home, const Reach& reach, double step) {
        std::vector<int> near;
        for (const Reach::Visit& visit : reach.visits()) {
            near.insert(near.end(), stops_on_arc_[visit.arc].begin(),
                        stops_on_arc_[visit.arc].end());
        }
        std::ranges::sort(near);
        near.erase(std::unique(near.begin(), near.end()), near.end());
        for (const int stop : near) {
            const Snap& snap = stops_[stop].snap;
            const std::optional<Reach::Progress> progress = reach.progress_at(snap.positions);
            if (!progress) continue;
            const double metres = step + progress->metres + snap.place.metres_away;
            if (metres <= homes[home].longest_walk_m) walks[home].push_back({stop, metres});
        }
        std::ranges::sort(walks[home], {},
                          [](Walk walk) { return std::pair(walk.metres, walk.stop); });
    };
    search_from(pace_, index_, homes, threads, gather);
    return walks;
}

std::vector<std::vector<LonLat>> Walks::lines(std::span<const Home> homes,
                                              std::span<const int> stops, int threads) const {
    std::vector<std::vector<LonLat>> lines(homes.size());
    search_from(pace_, index_, homes, threads, [&](std::size_t home, const Reach& reach, double) {
        if (stops[home] < 0) return;
        const Stop& stop = stops_[stops[home]];
        const std::optional<Journey> journey = reach.journey(stop.snap.positions);
        if (!journey) return;
        std::vector<LonLat>& line = lines[home];
        line.push_back(homes[home].at);
        const Trace walk = trace(pace_.graph(), *journey);
        for (const TracePoint& point : walk.points) line.push_back(point.at);
        line.push_back(stop.at);
    });
    return lines;
}

}  // namespace rahyab::network
