// What the parts of one thread's step share.
#pragma once

#include <vector>

#include "routing/base/random.hpp"
#include "routing/kernel/days/floor_check.hpp"
#include "routing/kernel/days/mode_choice.hpp"
#include "routing/search/step/neighbours.hpp"

namespace rahyab::search {

struct StepContext {
    StepContext(const kernel::Workspace& workspace, const Neighbours& nearest, std::uint64_t seed)
        : work(workspace),
          neighbours(nearest),
          random(seed),
          solution(work),
          modes(solution),
          floors(work),
          is_own(work.task_count, 1) {}

    /// As in the solution, but a task that another thread works on is elsewhere.
    kernel::Where where_own(int task) const {
        return is_own[task] != 0 ? solution.where(task) : kernel::Where{};
    }

    const kernel::Workspace& work;
    const Neighbours& neighbours;
    Random random;
    kernel::Solution solution;
    kernel::ModeChooser modes;
    kernel::FloorCheck floors;
    std::vector<char> is_own;  ///< By task.
    std::vector<int> loose;    ///< The absent tasks that this step is to insert.
};

}  // namespace rahyab::search
