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
/// is taken after the first visit that ends at `break_from` or later.
WindowChoice first_windows(const Solution& solution, int day, Seconds leave, Seconds break_from);

}  // namespace rahyab::kernel
