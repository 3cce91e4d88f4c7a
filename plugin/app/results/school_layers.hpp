// What a school plan adds to the usual results: its stops, students and walks, and its profit.
#pragma once

#include "plugin/app/build/school_case.hpp"
#include "plugin/app/results/results.hpp"

namespace rahyab::results {

/// The outcome must be in `results` already.
void add_school_layers(const build::SchoolCase& school, const model::SchoolPlan& plan,
                       const importer::SharedNetwork& network, int threads, Results& results);

}  // namespace rahyab::results
