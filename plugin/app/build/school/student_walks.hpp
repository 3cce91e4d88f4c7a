// Who walks to school, and which stops each of the others may use.
#pragma once

#include "plugin/app/build/school/school_case.hpp"

namespace rahyab::build {

/// A candidate becomes a stop of the problem once a student can use it. `doors` is what add_doors()
/// returned. Students keep their stop of the `morning`.
void find_walks(SchoolCase& school, const std::vector<int>& doors, const SchoolLayers& morning,
                int threads, Warnings& warnings);

}  // namespace rahyab::build
