// Figures and tables as people read them.
#pragma once

#include <string>
#include <string_view>

#include "geodata/output/layer.hpp"

namespace rahyab::output {

/// How wide a text is, in letters.
std::size_t letters_in(const std::string& text);

std::string shown(const Value& value, Unit unit);

/// Only the fields that have a title, with every value as text.
Layer as_shown(const Layer& table);

/// The lines of such a table for a terminal, with numbers to the right. Where the last title is
/// empty, there is no line of titles.
std::string aligned(const Layer& table, std::string_view indent);

}  // namespace rahyab::output
