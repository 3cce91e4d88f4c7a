// Cells that the traffic table and the overrides layer have in common.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geodata/tables/rows.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::app {

/// The names in a cell such as "truck, bus", in lower case. None for a blank, `*` or `all`.
std::vector<std::string> names_in(const std::string& cell);

/// Every motor vehicle, unless the cell names some profiles.
network::Profiles read_profiles(geodata::RowReader& reader, const geodata::Row& row,
                                geodata::Column column);

std::optional<double> read_kmh(geodata::RowReader& reader, const geodata::Row& row,
                               geodata::Column column);

}  // namespace rahyab::app
