// Days of the calendar, as people type and read them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rahyab {

struct Date {
    int days = 0;  ///< Since 1 January 2000.

    /// 0 is Saturday, as that day was.
    int weekday() const { return (days % 7 + 7) % 7; }
};

/// From 2026-12-20 or, Solar Hijri, 1405/09/29, in digits of any script. Nothing for a day that
/// does not exist, or that lies outside the years 2000 to 2199.
std::optional<Date> parse_date(std::string_view text);

/// With its weekday, in the calendar of the language: "Sunday, 20 December 2026".
std::string date_text(Date date);

/// "Saturday" for 0.
std::string weekday_text(int weekday);

}  // namespace rahyab
