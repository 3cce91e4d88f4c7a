// Chooses among the several windows of a day's tasks and sites.
#pragma once

#include <vector>

#include "routing/kernel/days/solution.hpp"

namespace rahyab::kernel {

struct WindowChoice {
    std::vector<int> nodes;  ///< Of the whole day.
    Seconds next_leave;      ///< From then on, some visit would need a later window.
};

/// Drives the day from `leave` and takes the first window that each visit can still reach. A break
/// is taken on the day's leg number `break_leg`, from 0, unless that is `no_break`.
WindowChoice first_windows(const Solution& solution, int day, Seconds leave, int break_leg);

}  // namespace rahyab::kernel
