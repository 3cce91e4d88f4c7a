// Scenario files as Notepad, a word processor and a Persian keyboard leave them.
#pragma once

#include <string>
#include <string_view>

namespace rahyab::scenario {

/// Mends Persian digits and commas, curly quotes, invisible marks and the backslashes of Windows
/// paths. Valid TOML comes back as it is, and every line keeps its number.
std::string as_strict_toml(std::string_view typed);

/// The path that was meant where TOML took \b or \t for an escape, with / between its parts.
std::string as_typed_path(std::string_view text);

}  // namespace rahyab::scenario
