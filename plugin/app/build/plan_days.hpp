// The `day` column of a plan that holds a week.
#pragma once

#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::build {

/// Of a week's plan, the rows of the scenario's day; any other plan stays whole. Throws InputError
/// for a week's scenario with a plan that names no days, and the other way round.
tables::Table rows_of_the_day(tables::Table plan, const scenario::Scenario& scenario);

}  // namespace rahyab::build
