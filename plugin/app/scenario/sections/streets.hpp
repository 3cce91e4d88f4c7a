// [streets], and the columns of the tables that it names.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// The keys that are also columns of a layer of lines.
Keys street_keys(WorkRules& rules, const Scenario& scenario);

Names line_columns(const Scenario& scenario);
Names household_columns(const Scenario& scenario);

StreetsSpec read_streets_section(const Section& section, const Scenario& scenario);

}  // namespace rahyab::scenario
