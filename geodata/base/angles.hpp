// Longitudes and latitudes as people, GPS receivers and web maps write them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace rahyab {

enum class Axis { unstated, lon, lat };

struct Angle {
    double degrees = 0;
    Axis axis = Axis::unstated;  ///< As a letter such as N or E tells it.
};

/// From 51.42, 51,42°, 51°25'12"E, E 51 25.2 or 51:25:12. Any mark is the decimal one.
std::optional<Angle> parse_angle(std::string_view text);

/// Two of them in the order written, also from a web map's address. Nothing for a single number
/// such as 28,91.
std::optional<std::array<Angle, 2>> parse_angle_pair(std::string_view text);

}  // namespace rahyab
