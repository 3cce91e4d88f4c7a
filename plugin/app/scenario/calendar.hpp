// Service days of the week, and clock times on a working day that may pass midnight.
#pragma once

#include <bitset>
#include <optional>
#include <string_view>

#include "geodata/base/time.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::scenario {

/// Bit 0 is Saturday, with which the Iranian week and its even and odd days are counted.
using Weekdays = std::bitset<7>;
constexpr Weekdays every_day{0b1111111};

/// From "every", "even", "odd" or weekday names, in English or Persian.
std::optional<Weekdays> parse_weekdays(std::string_view text);

struct Calendar {
    int day = 0;  ///< The weekday that is planned.
    Weekdays days_off;

    /// For how many days waste has gathered since the last service; 0 if none is due today.
    int days_gathered(Weekdays service_days) const;
};

/// From the start of the first shift to the end of the last.
struct WorkingDay {
    double start = 0;
    double end = seconds_per_day;

    /// Moves the small hours of a night shift past 24:00. Nothing if it closes before it opens.
    std::optional<model::Window> window(std::optional<double> open,
                                        std::optional<double> close) const;
};

}  // namespace rahyab::scenario
