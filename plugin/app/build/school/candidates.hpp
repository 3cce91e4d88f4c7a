// Where school buses might stop: proposed stops, students' doors, and the kinds of bus at each.
#pragma once

#include "plugin/app/build/school/school_case.hpp"

namespace rahyab::build {

/// Whether the student lives within `walk_to_school_m`, and needs no bus at the door.
bool must_walk(const SchoolCase& school, std::size_t student);

/// Each school gets its own. The stops of an `earlier` plan are among them, under their ids.
void propose_candidates(SchoolCase& school, const SchoolLayers& earlier, int threads);

/// For each student the candidate at their door, or -1. Those who share a home share it.
std::vector<int> add_doors(SchoolCase& school);

/// Puts each candidate on the nearest street that any of its buses can use.
void place_candidates(SchoolCase& school);

}  // namespace rahyab::build
