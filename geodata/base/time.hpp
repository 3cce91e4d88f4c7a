// The lengths of the usual units of time.
#pragma once

namespace rahyab {

constexpr double seconds_per_minute = 60;
constexpr double seconds_per_hour = 3600;
constexpr double seconds_per_day = 86'400;

}  // namespace rahyab
