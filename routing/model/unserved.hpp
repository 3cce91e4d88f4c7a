// Why a task is in no route.
#pragma once

#include <vector>

#include "routing/model/problem.hpp"

namespace rahyab::model {

/// In the order of how far the best-suited vehicle gets when it is sent for the task alone.
enum class UnservedReason {
    no_vehicle_allowed,
    too_large,           ///< For the capacity of every vehicle that may serve it.
    does_not_fit_floor,  ///< No layout of its items was found on any such vehicle's floor.
    unreachable,         ///< No legal way leads there and back.
    too_far,             ///< The way there and back is longer than a day's limit.
    window_missed,       ///< Even a direct drive arrives after it closes.
    transfer_closed,     ///< No disposal site is still open afterwards.
    shift_too_short,     ///< Even alone it cannot be done within a shift.
    gap_does_not_fit,    ///< The least gap to its other visits leaves no time for it.
    not_worth_it,        ///< Optional and possible alone: too dear, or there was no room.
    fleet_full,          ///< Possible alone, but the search found no room beside the other work.
};

/// One reason for each of `tasks`.
std::vector<UnservedReason> explain_unserved(const Problem& problem, const std::vector<int>& tasks);

}  // namespace rahyab::model
