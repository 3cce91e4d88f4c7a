// Why a task is in no route.
#pragma once

#include "routing/model/plan.hpp"

namespace rahyab::model {

/// In the order of how far the best-suited vehicle gets when it is sent for the task alone.
enum class UnservedReason {
    no_vehicle_allowed,
    no_site_takes_it,    ///< Of the disposal sites that its vehicles may use.
    too_large,           ///< For the capacity of every vehicle that may serve it.
    does_not_fit_floor,  ///< No layout of its items was found on any such vehicle's floor.
    unreachable,         ///< No legal way leads there and back.
    too_far,             ///< The way there and back is longer than a day's limit.
    window_missed,       ///< Even a direct drive arrives after it closes.
    transfer_closed,     ///< No disposal site is still open afterwards.
    shift_too_short,     ///< Even alone it cannot be done within a shift.
    ready_too_late,      ///< It could be done if its goods were ready earlier.
    break_does_not_fit,  ///< It could be done if the driver took no break.
    too_many_loads,      ///< Each of a stop's visits is possible, but the fleet cannot make all.
    gap_does_not_fit,    ///< The least gap to its other visits leaves no time for it.
    not_worth_it,        ///< Optional and possible alone: too dear, or there was no room.
    fleet_full,          ///< Possible alone, but the search found no room beside the other work.
};

/// What keeps a type from the task wherever it drives; `fleet_full` if nothing does.
UnservedReason obstacle_to(const Problem& problem, const Task& task, int vehicle_type);

/// What first stops a day that serves one task; `fleet_full` if nothing does.
UnservedReason obstacle_on(const Problem& problem, const Route& route);

}  // namespace rahyab::model
