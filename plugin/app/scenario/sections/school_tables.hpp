// The two tables that [students] names: the homes and the candidate stops.
#pragma once

#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::scenario {

constexpr Range walk_range{0, 10'000};

/// A row of the homes.
struct Pupil {
    Label label;
    int school = 0;
    double longest_walk_metres = 0;
    bool is_door_to_door = false;
    double door_seconds = 0;         ///< How long the bus stands there.
    std::vector<int> vehicle_types;  ///< Empty for all.
};

struct Homes {
    std::vector<Pupil> pupils;
    std::vector<Work> unplaced;  ///< Students whose rows give no position.
};

Names home_columns(const StudentsSpec& spec);
Names bus_stop_columns();
/// Keys of [students] that are also columns of the candidate stops.
Keys bus_stop_keys(BusStop& stop);

Homes read_homes(const TableContext& context);
std::vector<BusStop> read_bus_stops(const TableContext& context);

}  // namespace rahyab::scenario
