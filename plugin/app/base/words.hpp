// Small helpers for the words that users type and the messages that answer them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rahyab::app {

/// The trimmed, non-empty parts between any of the ASCII `separators`.
std::vector<std::string> split_words(std::string_view text, std::string_view separators);

/// "a, b, c", cut short after a dozen.
std::string list_words(const std::vector<std::string>& words);

/// The fewest letters to add, drop, change or swap to turn one word into the other.
int edit_distance(std::string_view first, std::string_view second);

/// The one of `known`, which is not empty, that a mistyped `word` most likely means.
std::string nearest_word(std::string_view word, const std::vector<std::string>& known);

/// "1 stop", "2 stops".
std::string counted(std::size_t count, std::string_view noun);

/// "06:30", with "(next day)" after midnight.
std::string clock_text(double seconds);

/// "40 s", "12 min" or "2 h 05 min".
std::string duration_text(double seconds);

/// "320 m" or "14.2 km".
std::string distance_text(double metres);

/// At most two decimals, and none that are zero.
std::string amount_text(double amount);

}  // namespace rahyab::app
