#include "routing/model/unserved.hpp"

#include <algorithm>

#include "routing/model/evaluator.hpp"
#include "routing/packing/floor_packer.hpp"

namespace rahyab::model {
namespace {

using enum UnservedReason;

bool fits_floor(const Task& task, const VehicleType& type) {
    if (!type.floor || task.items.empty()) return true;
    const packing::Order order = task.items;
    return packing::FloorPacker(*type.floor, false).layout({&order, 1}).has_value();
}

UnservedReason reason_behind(const Violation& violation, CallKind at) {
    switch (violation.kind) {
        case ViolationKind::no_way:
            return unreachable;
        case ViolationKind::too_far:
            return too_far;
        case ViolationKind::bad_layout:  // obstacle_to() has found one.
            return fleet_full;
        case ViolationKind::late:
            return at == CallKind::task       ? window_missed
                   : at == CallKind::transfer ? transfer_closed
                                              : break_does_not_fit;
        default:
            return shift_too_short;
    }
}

}  // namespace

UnservedReason obstacle_to(const Problem& problem, const Task& task, int vehicle_type) {
    const VehicleType& type = problem.vehicle_types[vehicle_type];
    if (type.count == 0 || !may_serve(task, vehicle_type)) return no_vehicle_allowed;
    const auto takes_it = [&](int site) { return takes(problem.sites[site], task.demand); };
    if (unloads_after_last_trip(problem, type) &&
        std::ranges::none_of(type.transfer_sites, takes_it)) {
        return no_site_takes_it;
    }
    if (!can_carry(problem, type, task)) return too_large;
    return fits_floor(task, type) ? fleet_full : does_not_fit_floor;
}

UnservedReason obstacle_on(const Problem& problem, const Route& route) {
    UnservedReason first = fleet_full;
    for (const Violation& violation : violations_of(problem, route))
        first = std::min(first, reason_behind(violation, route.calls[violation.call].kind));
    return first;
}

}  // namespace rahyab::model
