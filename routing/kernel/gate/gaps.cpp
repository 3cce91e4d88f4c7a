#include "routing/kernel/gate/gaps.hpp"

#include <algorithm>

namespace rahyab::kernel {

std::vector<Gap> gaps_for(const model::Problem& problem, const Itinerary& itinerary, int task) {
    const model::VehicleType& type = problem.vehicle_types[itinerary.vehicle_type];
    const model::Point here = problem.tasks[task].point;
    const auto site_point = [&](int site) { return site < 0 ? here : problem.sites[site].point; };
    std::vector<model::Point> points{site_point(type.start_site)};
    for (const auto [kind, index] : itinerary.entries) {
        points.push_back(kind == model::CallKind::task ? problem.tasks[index].point
                                                       : site_point(index));
    }
    const bool has_unloaded =
        !itinerary.entries.empty() && itinerary.entries.back().kind != model::CallKind::task;
    const bool has_to_unload = !has_unloaded && unloads_after_last_trip(problem, type);
    points.push_back(site_point(has_to_unload ? type.transfer_sites.front() : type.end_site));

    std::vector<Gap> gaps;
    for (int entry = 0; entry + 1 < std::ssize(points); ++entry) {
        const model::Point from = points[entry];
        const model::Point to = points[entry + 1];
        gaps.push_back({straight_distance(from, here) + straight_distance(here, to) -
                            straight_distance(from, to),
                        entry});
    }
    std::ranges::stable_sort(gaps.begin(), gaps.end() - (has_unloaded ? 1 : 0), {}, &Gap::detour);
    return gaps;
}

}  // namespace rahyab::kernel
