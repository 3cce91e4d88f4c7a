// The keys of a week, and what cannot be planned together with one.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// For a [calendar] with week = true.
Calendar calendar_of_week(const Section& section, Weekdays days_off);

/// Reads `per_week`, after `days`. A row's own days replace its section's `per_week`.
KeyReader as_visits_a_week(WorkRules& rules, const Scenario& scenario);

void refuse_beside_week(const Section& root, const Scenario& scenario);

}  // namespace rahyab::scenario
