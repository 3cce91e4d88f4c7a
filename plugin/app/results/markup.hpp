// Keeps users' text as text inside XML and HTML.
#pragma once

#include <string>
#include <string_view>

namespace rahyab::app {

/// Safe between tags and inside a quoted attribute. Control characters, which XML forbids, become
/// spaces.
std::string escape_markup(std::string_view text);

}  // namespace rahyab::app
