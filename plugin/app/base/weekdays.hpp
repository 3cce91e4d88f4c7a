// The days of the week, as users name them.
#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>

namespace rahyab {

/// Bit 0 is Saturday, with which the Iranian week and its even and odd days are counted.
using Weekdays = std::bitset<7>;
constexpr Weekdays every_day{0b1111111};

/// From "every", "even", "odd" or weekday names, in English or Persian.
std::optional<Weekdays> parse_weekdays(std::string_view text);

/// "saturday" for 0, as files hold it in every language.
std::string weekday_word(int day);

}  // namespace rahyab
