#include "routing/network/queries/service_area.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace rahyab::network {
namespace {

constexpr double precision_m = 0.01;

/// How far along its arc a visit gets. Speed may change on the way, so this bisects.
double farthest(const Reach& reach, const Reach::Visit& visit, double end, Measure measure,
                double limit) {
    const auto is_within = [&](double offset) {
        const Reach::Progress progress = reach.advance(visit, offset);
        return progress.weight != unreachable &&
               (measure == Measure::time ? progress.seconds : progress.metres) <= limit;
    };
    if (is_within(end)) return end;
    double reached = visit.from;
    if (!is_within(reached)) return reached;
    while (end - reached > precision_m) {
        const double middle = (reached + end) / 2;
        (is_within(middle) ? reached : end) = middle;
    }
    return reached;
}

void add_without_overlap(const std::vector<ReachedPart>& overlapping,
                         std::vector<ReachedPart>& parts) {
    std::set<double> ends;
    for (const ReachedPart& part : overlapping) ends.insert({part.from, part.to});
    for (auto from = ends.begin(), to = std::next(from); to != ends.end(); ++from, ++to) {
        const ReachedPart* best = nullptr;
        for (const ReachedPart& part : overlapping) {
            const bool covers = part.from <= *from && *to <= part.to;
            if (covers && (best == nullptr || part.limit < best->limit)) best = &part;
        }
        if (best == nullptr) continue;
        const bool goes_on = !parts.empty() && parts.back().segment == best->segment &&
                             parts.back().limit == best->limit && parts.back().to == *from;
        if (!goes_on) parts.push_back({best->segment, *from, *to, best->limit});
        parts.back().to = *to;
    }
}

}  // namespace

std::vector<ReachedPart> reached_parts(const Graph& graph, const Reach& reach, Measure measure,
                                       std::span<const double> limits) {
    std::map<int, std::vector<ReachedPart>> by_segment;
    for (const Reach::Visit& visit : reach.visits()) {
        const Directed street = graph.street(visit.arc);
        const int segment = segment_of(street);
        const double metres = graph.metres(visit.arc);
        for (int limit = 0; limit < std::ssize(limits); ++limit) {
            const double to = farthest(reach, visit, metres, measure, limits[limit]);
            if (to <= visit.from) continue;
            by_segment[segment].push_back(
                is_backward(street) ? ReachedPart{segment, metres - to, metres - visit.from, limit}
                                    : ReachedPart{segment, visit.from, to, limit});
            if (to == metres) break;
        }
    }
    std::vector<ReachedPart> parts;
    for (const auto& [segment, overlapping] : by_segment) add_without_overlap(overlapping, parts);
    return parts;
}

}  // namespace rahyab::network
