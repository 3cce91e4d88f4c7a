// Source files that the build puts into the program: the report's page and the example scenarios.
#pragma once

#include <string_view>

namespace rahyab {

/// By its path from the root of the source tree. Throws std::out_of_range for any other.
std::string_view embedded_file(std::string_view path);

}  // namespace rahyab
