// Times that come with a date, and lengths of time, as tables hold them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rahyab {

struct Moment {
    double seconds = 0;     ///< After midnight.
    std::string date = {};  ///< As written; empty if there is none.
    /// Rises by one from day to day; Gregorian days count from 30 December 1899. Nothing unless
    /// the year comes first, since 01/02/2026 can be read in two ways.
    std::optional<int> day = {};
};

/// The three numbers of a date, or none.
std::vector<int> date_parts(std::string_view text);

/// A clock time, alone or with a Gregorian or Solar Hijri date on either side of it.
std::optional<Moment> parse_moment(std::string_view text);

/// Seconds from 1:30:00 or 0:05. Nothing for 5:00, which may be hours or minutes.
std::optional<double> parse_duration(std::string_view text);

}  // namespace rahyab
