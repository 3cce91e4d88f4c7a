// Cells that the traffic table and the overrides layer have in common.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geodata/tables/rows.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::importer {

/// The names in a cell such as "truck, bus", in lower case. None for a blank, `*` or `all`.
std::vector<std::string> names_in(const std::string& cell);

/// Every motor vehicle, unless the cell names some profiles.
network::Profiles read_profiles(tables::RowReader& reader, const tables::Row& row,
                                tables::Column column);

std::optional<double> read_kmh(tables::RowReader& reader, const tables::Row& row,
                               tables::Column column);

}  // namespace rahyab::importer
