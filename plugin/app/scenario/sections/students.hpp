// [students] and [[schools]].
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// Also refuses what the rest of the scenario asks for and school buses cannot do.
StudentsSpec read_students_section(const Section& section, const Section& root,
                                   const Scenario& scenario);

/// Whether a bus has time for more than one run.
bool allows_several_runs(const StudentsSpec& spec);

}  // namespace rahyab::scenario
