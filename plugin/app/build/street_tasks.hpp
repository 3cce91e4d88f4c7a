// Makes a task of each pass along a chosen street.
#pragma once

#include "plugin/app/build/job.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::build {

void add_street_tasks(const scenario::TableContext& context, Job& job);

}  // namespace rahyab::build
