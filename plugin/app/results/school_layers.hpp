// What a school plan adds to the usual results: its stops, students and walks, and its profit.
#pragma once

#include "plugin/app/build/school_case.hpp"
#include "plugin/app/results/export.hpp"

namespace rahyab::app {

Extras school_extras(const SchoolCase& school, const model::SchoolPlan& plan,
                     const Outcome& outcome, const SharedNetwork& network, int threads);

}  // namespace rahyab::app
