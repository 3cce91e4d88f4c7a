// [stops] and [items], and the tables that they name.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::scenario {

Names stop_columns(const Scenario& scenario);

StopsSpec read_stops_section(const Section& section, const Scenario& scenario);
ItemsSpec read_items_section(const Section& section, const Scenario& scenario);

/// The rows of every [stops] section, with one day's demand. All bad rows of a table are listed in
/// one error.
std::vector<Work> read_stops(const TableContext& context);

}  // namespace rahyab::scenario
