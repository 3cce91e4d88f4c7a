// What a school plan adds to the results: its stops, students, walks and schools, and their sums.
#pragma once

#include "plugin/app/build/school/school_case.hpp"
#include "plugin/app/results/results.hpp"

namespace rahyab::results {

void add_school_layers(const build::SchoolCase& school, const model::SchoolPlan& plan,
                       const model::SchoolEvaluation& evaluation, int threads, Warnings& warnings,
                       Results& results);

}  // namespace rahyab::results
