#include <algorithm>

#include "routing/kernel/conversion.hpp"
#include "routing/kernel/mode_choice.hpp"
#include "routing/model/cargo.hpp"
#include "routing/search/drivers/part.hpp"
#include "routing/search/drivers/search.hpp"
#include "routing/search/drivers/tighten.hpp"

namespace rahyab::search {
namespace {

using model::CallKind;

/// The itinerary's own nodes, even those that break a rule, between a start and an end.
std::vector<int> nodes_of(const Workspace& work, const Part& part, const Itinerary& itinerary) {
    const Fleet& fleet = work.fleets[itinerary.vehicle_type];
    std::vector<int> nodes{fleet.starts.front()};
    for (const auto [kind, index] : itinerary.entries) {
        nodes.push_back(
            node_of(work, {kind, kind == CallKind::task ? part.number_of(index) : index, {}}));
    }
    if (itinerary.add_transfers) nodes = with_transfers(work, itinerary.vehicle_type, nodes);
    if (fleet.unloads_last && work.is_task(work.nodes[nodes.back()].stop)) {
        nodes.push_back(fleet.last_transfers.front());
    }
    nodes.push_back(fleet.ends.front());
    return nodes;
}

model::Route route_for(const model::Problem& problem, const Itinerary& itinerary,
                       const std::vector<int>& tasks) {
    Part part(problem, {}, tasks, std::vector<int>(problem.vehicle_types.size(), 1));
    // Gaps are settled afterwards, and leaving late would use up the room that they need.
    const auto is_repeated = [&](int task) {
        return problem.tasks[task].follows >= 0 ||
               std::ranges::find(problem.tasks, task, &model::Task::follows) != problem.tasks.end();
    };
    if (std::ranges::any_of(tasks, is_repeated))
        part.problem.vehicle_types[itinerary.vehicle_type].may_leave_late = false;
    const Workspace work(part.problem, 1);
    const Windows windows = given_windows(part.problem);
    Tour tour{.type = itinerary.vehicle_type, .earliest_leave = itinerary.not_before};
    set_nodes(work, windows, tour, nodes_of(work, part, itinerary));

    std::vector<int> named_sites;
    for (const auto [kind, index] : itinerary.entries) {
        if (kind == CallKind::transfer) named_sites.push_back(index);
    }
    ModeChooser(work, !named_sites.empty()).improve(windows, tour);
    model::Route route = part.in_whole({{route_of(work, windows, tour)}}).front();
    lay_out_cargo(problem, route);
    return route;
}

}  // namespace

model::Plan complete(const model::Problem& problem, const std::vector<Itinerary>& itineraries) {
    model::Plan plan;
    for (const Itinerary& itinerary : itineraries) {
        std::vector<int> tasks;
        for (const auto [kind, index] : itinerary.entries) {
            if (kind == CallKind::task) tasks.push_back(index);
        }
        if (!tasks.empty()) plan.routes.push_back(route_for(problem, itinerary, tasks));
    }
    settle_waits(problem, plan, 1);
    return plan;
}

}  // namespace rahyab::search
