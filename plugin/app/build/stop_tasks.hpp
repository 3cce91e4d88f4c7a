// Snaps stops to streets, and makes a task of each visit and each split load.
#pragma once

#include "plugin/app/build/job.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::build {

void add_stop_tasks(std::vector<scenario::Work> stops, const scenario::TableContext& context,
                    Job& job);

}  // namespace rahyab::build
