// The wording of messages: lists, figures, times, and the word that a user most likely meant.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"

namespace rahyab {

using Names = std::vector<std::string>;

/// "a, b, c".
std::string list_all(const Names& words);

/// The same, cut short after a dozen.
std::string list_words(const Names& words);

/// The fewest letters to add, drop, change or swap to turn one word into the other.
int edit_distance(std::string_view first, std::string_view second);

/// The one of `known`, which is not empty, that a mistyped `word` most likely means.
std::string nearest_word(std::string_view word, const Names& known);

/// "-12,345.60" for two decimals.
std::string with_separators(double value, int decimals);

/// "06:30", with "(next day)" after midnight.
std::string clock_text(double seconds);
/// The same in English, for a field that programs read.
std::string plain_clock_text(double seconds);

/// "40 s", "12 min" or "2 h 05 min".
std::string duration_text(double seconds);

/// "320 m" or "14.2 km".
std::string distance_text(double metres);

/// At most two decimals, and none that are zero.
std::string amount_text(double amount);

}  // namespace rahyab
