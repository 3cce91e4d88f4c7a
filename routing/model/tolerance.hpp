// The slack that every check of a time or a load allows for rounding.
#pragma once

namespace rahyab::model {

/// Tables hold single-precision seconds, whose rounding adds up along a route.
constexpr double time_tolerance = 0.02;

/// Metres, for the same reason.
constexpr double distance_tolerance = 0.5;

/// Relative to the capacity.
constexpr double load_tolerance = 1e-9;

}  // namespace rahyab::model
