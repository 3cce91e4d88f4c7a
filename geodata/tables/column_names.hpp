// The headings under which users keep the columns that Rahyab reads.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rahyab::tables {

/// The name keys that stand for `name`, the best first, starting with its own.
std::vector<std::string> keys_for(std::string_view name);

/// Whether a cell reads like the heading of a usual column.
bool is_usual_heading(std::string_view text);

}  // namespace rahyab::tables
