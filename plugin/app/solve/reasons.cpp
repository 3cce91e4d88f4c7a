#include "plugin/app/solve/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "routing/dispatch/unserved.hpp"

namespace rahyab::solve {
namespace {

using model::Problem;
using model::Task;
using model::UnservedReason;
using model::VehicleType;
using model::ViolationKind;
using scenario::Reason;

std::vector<const VehicleType*> types_for(const Problem& problem, const Task& task) {
    std::vector<const VehicleType*> types;
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        if (model::may_serve(task, type) && problem.vehicle_types[type].count > 0) {
            types.push_back(&problem.vehicle_types[type]);
        }
    }
    return types;
}

std::string why_too_large(const Problem& problem, const Task& task) {
    for (std::size_t dimension = 0; dimension < task.demand.size(); ++dimension) {
        double largest = 0;
        double daily = 0;
        for (const VehicleType* type : types_for(problem, task)) {
            largest = std::max(largest, type->capacity[dimension]);
            daily = std::max(daily,
                             type->most_load.empty() ? model::never : type->most_load[dimension]);
        }
        const double pickup = task.pickup.empty() ? 0 : task.pickup[dimension];
        const double amount = std::max(task.demand[dimension], pickup);
        const std::string& name = problem.dimensions[dimension];
        if (amount > 0 && largest == 0) return tr("No vehicle that may serve it carries {}", name);
        if (amount <= largest && task.demand[dimension] + pickup > daily) {
            return tr(
                "Its {0} {2} exceed the max_load of {1} {2} of the vehicles that may serve it",
                amount_text(task.demand[dimension] + pickup), amount_text(daily), name);
        }
        if (amount <= largest) continue;
        return tr("Its {0} {2} exceed the {1} {2} of the largest vehicle that may serve it",
                  amount_text(amount), amount_text(largest), name);
    }
    return tr("No vehicle that may serve it has the capacity for all of its amounts at once");
}

std::string why_no_site(const Problem& problem, const Task& task) {
    Names streams;
    for (int dimension = 0; dimension < std::ssize(task.demand); ++dimension) {
        const auto refuses = [&](const model::Site& site) {
            return std::ranges::count(site.refused, dimension) > 0;
        };
        if (task.demand[dimension] > 0 && std::ranges::any_of(problem.sites, refuses))
            streams.push_back(problem.dimensions[dimension]);
    }
    return tr("No disposal site that its vehicles may use takes {}", list_words(streams));
}

bool fits_alone(const packing::Item& item, const VehicleType& type) {
    if (!type.floor) return true;
    const auto fits = [&](int across, int along) {
        return across <= type.floor->width && along <= type.floor->length;
    };
    return fits(item.width, item.length) || (item.may_rotate && fits(item.length, item.width));
}

std::string why_no_layout(const Problem& problem, const Task& task) {
    for (const packing::Item& item : task.items) {
        const auto holds = [&](const VehicleType* type) { return fits_alone(item, *type); };
        if (std::ranges::any_of(types_for(problem, task), holds)) continue;
        return item.may_rotate
                   ? tr("An item of {} x {} cm fits no vehicle's floor", item.width, item.length)
                   : tr("An item of {} x {} cm fits no vehicle's floor without being rotated",
                        item.width, item.length);
    }
    return tr("No layout was found for its {} on any vehicle's floor",
              counted(task.items.size(), "{} item", "{} items"));
}

std::string why_shift_too_short(const Problem& problem, const Task& task) {
    const auto ends_before = [&](const VehicleType* type) {
        return type->shift.close <= task.window.open;
    };
    if (std::ranges::all_of(types_for(problem, task), ends_before)) {
        return tr("It opens at {}, after every shift has ended", clock_text(task.window.open));
    }
    const auto is_cut_by_hours = [](const VehicleType* type) {
        return type->longest_day_seconds < type->shift.close - type->shift.open;
    };
    return std::ranges::any_of(types_for(problem, task), is_cut_by_hours)
               ? tr("Even a vehicle sent for it alone cannot finish within its shift and max_hours")
               : tr("Even a vehicle sent for it alone cannot finish within its shift");
}

Reason reason_words(UnservedReason reason, const Problem& problem, const Task& task) {
    switch (reason) {
        case UnservedReason::no_vehicle_allowed:
            return {"no_vehicle_allowed", tr("The vehicles that may serve it have a count of 0")};
        case UnservedReason::no_site_takes_it:
            return {"no_site_takes_it", why_no_site(problem, task)};
        case UnservedReason::too_large:
            return {"too_large", why_too_large(problem, task)};
        case UnservedReason::does_not_fit_floor:
            return {"does_not_fit_floor", why_no_layout(problem, task)};
        case UnservedReason::unreachable:
            return {"unreachable", tr("No legal way leads there and back during the shift")};
        case UnservedReason::too_far:
            return {"over_max_km",
                    tr("The way there and back is longer than max_km allows any vehicle")};
        case UnservedReason::window_missed:
            return {"window_missed",
                    tr("Its time window closes at {}, before any vehicle can arrive",
                       clock_text(task.window.close))};
        case UnservedReason::transfer_closed:
            return {"transfer_closed", tr("No site is open to unload at after serving it")};
        case UnservedReason::shift_too_short:
            return {"shift_too_short", why_shift_too_short(problem, task)};
        case UnservedReason::ready_too_late:
            return {"ready_too_late",
                    tr("Its goods are ready at {}, too late for its window or the shifts",
                       clock_text(task.ready))};
        case UnservedReason::break_does_not_fit:
            return {"break_does_not_fit",
                    tr("It could be served only if the driver's break were left out or moved")};
        case UnservedReason::too_many_loads:
            return {"too_many_loads",
                    tr("Even with no other work, the fleet cannot make all of its visits and loads "
                       "within its windows and the limits on hours, trips, stops, km and load")};
        case UnservedReason::gap_does_not_fit:
            return {"gap_does_not_fit",
                    tr("The least gap between its visits leaves no time for this one")};
        case UnservedReason::not_worth_it:
            return {"not_worth_it",
                    tr("Optional: no place was found for it within its skip cost of {}",
                       amount_text(task.skip_cost))};
        case UnservedReason::fleet_full:
            break;
    }
    return {
        "fleet_full",
        tr("The fleet is full: it could be served alone, but no vehicle had the time or capacity "
           "beside the other work")};
}

}  // namespace

std::vector<Reason> why_unserved(const Problem& problem, const std::vector<int>& tasks,
                                 bool given) {
    std::vector<Reason> reasons;
    for (const UnservedReason reason : dispatch::explain_unserved(problem, tasks)) {
        const bool is_possible =
            reason == UnservedReason::fleet_full || reason == UnservedReason::not_worth_it;
        const Task& task = problem.tasks[tasks[reasons.size()]];
        reasons.push_back(given && is_possible
                              ? Reason{"not_in_plan", tr("The plan does not list it")}
                              : reason_words(reason, problem, task));
    }
    return reasons;
}

Reason describe_violation(const model::Violation& violation, const Problem& problem) {
    const std::string time = duration_text(violation.amount);
    switch (violation.kind) {
        case ViolationKind::no_way:
            return {"no_way", tr("No legal way leads here")};
        case ViolationKind::over_capacity:
            return {"over_capacity",
                    tr("The trip is {} {} over capacity", amount_text(violation.amount),
                       problem.dimensions[violation.dimension])};
        case ViolationKind::late:
            return {"late", tr("{} late for the time window", time)};
        case ViolationKind::overtime:
            return {"overtime", tr("{} of overtime", time)};
        case ViolationKind::break_missed:
            return {"break_missed", tr("The driver gets no break")};
        case ViolationKind::gap_too_short:
            return {"gap_too_short", tr("{} too soon after the visit before", time)};
        case ViolationKind::wrong_vehicle:
            return {"wrong_vehicle", tr("This kind of vehicle may not serve it")};
        case ViolationKind::wrong_site:
            return {"wrong_site", tr("This kind of vehicle may not use this site")};
        case ViolationKind::wrong_mode:
            return {"wrong_mode", tr("It is served from a place that it does not allow")};
        case ViolationKind::not_unloaded:
            return {"not_unloaded", tr("The day ends without unloading")};
        case ViolationKind::served_twice:
            return {"served_twice", tr("It is served more often than asked")};
        case ViolationKind::too_many_trips:
            return {"too_many_trips",
                    tr("{} over max_trips",
                       counted(static_cast<std::size_t>(violation.amount), "{} trip", "{} trips"))};
        case ViolationKind::too_many_vehicles:
            return {"too_many_vehicles",
                    tr("The plan uses more vehicles of this kind than there are")};
        case ViolationKind::too_far:
            return {"over_max_km", tr("{} over max_km", distance_text(violation.amount))};
        case ViolationKind::too_many_tasks:
            return {"over_max_stops",
                    tr("{} over max_stops",
                       counted(static_cast<std::size_t>(violation.amount), "{} stop", "{} stops"))};
        case ViolationKind::too_much_load:
            return {"over_max_load", tr("{} {} over max_load", amount_text(violation.amount),
                                        problem.dimensions[violation.dimension])};
        case ViolationKind::refused_load:
            return {"refused_load",
                    tr("This site does not take the {} {} on board", amount_text(violation.amount),
                       problem.dimensions[violation.dimension])};
        case ViolationKind::out_of_order:
            return {"out_of_order", tr("It is served out of the order that is to be kept")};
        case ViolationKind::bell_missed:
            return {"bell_missed", tr("The bus misses the bell by {}", time)};
        case ViolationKind::ride_too_long:
            return {"ride_too_long", tr("The ride is {} over max_ride_min", time)};
        case ViolationKind::bad_layout:
            break;
    }
    return {"bad_layout", tr("No layout was found for the trip's items on the floor")};
}

}  // namespace rahyab::solve
