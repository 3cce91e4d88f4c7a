// [students], and the two tables that it names.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"
#include "routing/network/queries/walks.hpp"

namespace rahyab::scenario {

struct Homes {
    std::vector<Label> labels;
    std::vector<network::Home> places;
    std::vector<Work> unplaced;  ///< Students whose rows give no position.
};

/// Also refuses what the rest of the scenario asks for and school buses cannot do.
StudentsSpec read_students_section(const Section& section, const Scenario& scenario);

Homes read_homes(const TableContext& context);
std::vector<BusStop> read_bus_stops(const TableContext& context);

}  // namespace rahyab::scenario
