// Source files that the build puts into the program: pages, catalogues and example scenarios.
#pragma once

#include <string_view>
#include <vector>

namespace rahyab {

/// By its path from the root of the source tree. Throws std::out_of_range for any other.
std::string_view embedded_file(std::string_view path);
std::vector<std::string_view> embedded_paths();

}  // namespace rahyab
