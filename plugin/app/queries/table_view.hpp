// A user's table as Rahyab reads it, for programs that let the user confirm or edit it.
#pragma once

#include "geodata/base/words.hpp"
#include "geodata/output/layer.hpp"
#include "geodata/tables/table.hpp"

namespace rahyab::queries {

/// JSON: the number of `rows`, all `headings`, and in `columns` the heading of each of `names` that
/// the table has, and of its position.
std::string headings_json(const tables::Table& table, const Names& names);

/// Every column under its heading, with the rows' positions if they have any. The columns that held
/// those are left out, as they would go stale when a point is moved.
output::Layer table_layer(const tables::Table& table);

}  // namespace rahyab::queries
