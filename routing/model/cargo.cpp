#include "routing/model/cargo.hpp"

#include <algorithm>

#include "routing/packing/floor_packer.hpp"

namespace rahyab::model {
namespace {

std::vector<packing::Order> orders_of(const Problem& problem, const Route& route,
                                      std::span<const int> calls) {
    std::vector<packing::Order> orders;
    for (const int at : calls) orders.emplace_back(problem.tasks[route.calls[at].index].items);
    return orders;
}

}  // namespace

std::vector<packing::Order> cargo_of(const Problem& problem, std::span<const int> tasks) {
    std::vector<packing::Order> orders;
    orders.reserve(tasks.size());
    for (const int task : tasks) {
        if (!problem.tasks[task].items.empty()) orders.emplace_back(problem.tasks[task].items);
    }
    if (problem.flow == Flow::collection) std::ranges::reverse(orders);
    return orders;
}

std::vector<std::vector<int>> cargo_calls(const Problem& problem, const Route& route) {
    std::vector<std::vector<int>> trips(1);
    for (int at = 0; at < std::ssize(route.calls); ++at) {
        const Call& call = route.calls[at];
        if (call.kind == CallKind::task && !problem.tasks[call.index].items.empty()) {
            trips.back().push_back(at);
        } else if (call.kind == CallKind::transfer) {
            trips.emplace_back();
        }
    }
    std::erase_if(trips, [](const std::vector<int>& calls) { return calls.empty(); });
    if (problem.flow == Flow::collection) {
        for (std::vector<int>& calls : trips) std::ranges::reverse(calls);
    }
    return trips;
}

void lay_out_cargo(const Problem& problem, Route& route) {
    const std::optional<packing::Floor>& floor = problem.vehicle_types[route.vehicle_type].floor;
    if (!floor) return;
    packing::FloorPacker packer(*floor, problem.unload_in_order);
    for (const std::vector<int>& calls : cargo_calls(problem, route)) {
        if (has_valid_layout(problem, route, calls)) continue;
        const auto layout = packer.layout(orders_of(problem, route, calls));
        std::size_t next = 0;
        for (const int at : calls) {
            Call& call = route.calls[at];
            call.placements.clear();
            while (layout && call.placements.size() < problem.tasks[call.index].items.size()) {
                call.placements.push_back((*layout)[next++]);
            }
        }
    }
}

bool has_valid_layout(const Problem& problem, const Route& route, std::span<const int> calls) {
    const std::optional<packing::Floor>& floor = problem.vehicle_types[route.vehicle_type].floor;
    if (!floor) return true;
    std::vector<packing::Placement> placements;
    for (const int at : calls) {
        const Call& call = route.calls[at];
        if (call.placements.size() != problem.tasks[call.index].items.size()) return false;
        placements.insert(placements.end(), call.placements.begin(), call.placements.end());
    }
    return packing::is_valid_layout(*floor, orders_of(problem, route, calls), placements,
                                    problem.unload_in_order);
}

}  // namespace rahyab::model
