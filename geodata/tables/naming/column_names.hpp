// The headings that surely mean a column. Further ones are in vocabulary.cpp, where a match also
// needs fitting values.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rahyab::tables {

/// The name keys that stand for `name`, the best first, starting with its own.
std::vector<std::string> keys_for(std::string_view name);

/// Whether a cell reads like the heading of a usual column.
bool is_usual_heading(std::string_view text);

/// Whether a heading that counts as `id` only numbers the rows.
bool is_row_counter(std::string_view heading);

}  // namespace rahyab::tables
