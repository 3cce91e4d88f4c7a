#include "routing/network/walking/walks.hpp"

#include <algorithm>

#include "routing/base/parallel.hpp"
#include "routing/network/walking/walk_search.hpp"

namespace rahyab::network {
namespace {

/// Calls `use(index, search)` after a search from each home that `is_wanted` and has a way out.
template <typename Filter, typename Use>
void search_from(const Footways& footways, Crossing crossing, std::span<const Home> homes,
                 int threads, Filter is_wanted, Use use) {
    std::vector<WalkSearch> searches(thread_count(threads), WalkSearch(footways));
    parallel_for(homes.size(), threads, [&](std::size_t home, int worker) {
        if (!is_wanted(home)) return;
        const std::optional<Doorstep> door = footways.doorstep(homes[home].at, crossing);
        if (!door) return;
        searches[worker].search(*door, crossing, homes[home].longest_walk_m);
        use(home, searches[worker]);
    });
}

}  // namespace

Walks::Walks(const Footways& footways, std::span<const WalkGoal> stops, Crossing crossing)
    : footways_(footways), crossing_(crossing) {
    for (const WalkGoal& stop : stops) {
        std::optional<Doorstep> door = footways.doorstep(stop.at, crossing);
        if (door) {
            door->is_on_both_sides |= stop.is_on_both_sides;
            stops_on_segment_.emplace(door->place.segment, static_cast<int>(stops_.size()));
        }
        stops_.push_back(door);
    }
}

std::vector<std::vector<Walk>> Walks::from(std::span<const Home> homes, int threads) const {
    std::vector<bool> has_stop(footways_.network().segments.size());
    for (const auto& [segment, stop] : stops_on_segment_) has_stop[segment] = true;
    std::vector<std::vector<Walk>> walks(homes.size());
    const auto gather = [&](std::size_t home, const WalkSearch& search) {
        std::vector<int> segments = search.segments();
        std::erase_if(segments, [&](int segment) { return !has_stop[segment]; });
        std::ranges::sort(segments);
        segments.erase(std::unique(segments.begin(), segments.end()), segments.end());
        for (const int segment : segments) {
            for (auto [entry, end] = stops_on_segment_.equal_range(segment); entry != end;
                 ++entry) {
                const std::optional<Doorstep>& door = stops_[entry->second];
                const std::optional<double> metres = door ? search.metres_to(*door) : std::nullopt;
                if (metres) walks[home].push_back({entry->second, *metres});
            }
        }
        std::ranges::sort(walks[home], {},
                          [](Walk walk) { return std::pair(walk.metres, walk.stop); });
    };
    search_from(
        footways_, crossing_, homes, threads, [](std::size_t) { return true; }, gather);
    return walks;
}

std::vector<std::vector<LonLat>> Walks::lines(std::span<const Home> homes,
                                              std::span<const int> stops, int threads) const {
    std::vector<std::vector<LonLat>> lines(homes.size());
    const auto has_stop = [&](std::size_t home) { return stops[home] >= 0; };
    const auto draw = [&](std::size_t home, const WalkSearch& search) {
        if (const std::optional<Doorstep>& door = stops_[stops[home]])
            lines[home] = search.line_to(*door);
    };
    search_from(footways_, crossing_, homes, threads, has_stop, draw);
    return lines;
}

std::vector<double> metres_on_foot(const Footways& footways, LonLat goal,
                                   std::span<const Home> homes, Crossing crossing) {
    std::vector<double> metres(homes.size(), no_limit);
    const std::optional<Doorstep> gate = footways.doorstep(goal, crossing);
    if (!gate) return metres;
    WalkSearch search(footways);
    search.search(*gate, crossing, no_limit);
    for (std::size_t home = 0; home < homes.size(); ++home) {
        if (const std::optional<Doorstep> door = footways.doorstep(homes[home].at, crossing))
            metres[home] = search.metres_to(*door).value_or(no_limit);
    }
    return metres;
}

}  // namespace rahyab::network
