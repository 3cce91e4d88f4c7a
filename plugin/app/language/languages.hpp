// The languages that the program carries: English, and one for each .po file in this folder.
#pragma once

#include <string_view>

#include "geodata/base/words.hpp"

namespace rahyab::language {

/// Such as "en" and "fa".
Names codes();

/// The user's word on the command line, which holds whatever a scenario says.
void insist_on(std::string_view code);

/// A scenario's word.
void prefer(std::string_view code);

/// The same from the text of a scenario, which need not be valid, so that even its errors are in
/// it.
void prefer_stated_in(std::string_view toml);

}  // namespace rahyab::language
