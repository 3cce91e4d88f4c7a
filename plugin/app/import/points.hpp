// Points and boxes between the command line, `geodata` and the street network.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "geodata/base/geometry.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::app {

inline geodata::Point map_point(network::LonLat at) {
    return {at.lon, at.lat};
}

inline network::LonLat street_point(geodata::Point at) {
    return {at.lon, at.lat};
}

geodata::Line map_line(std::span<const network::LonLat> line);
geodata::Box map_box(const network::Network& network);

/// Numbers with commas between them; nothing if any part is not one.
std::optional<std::vector<double>> parse_numbers(std::string_view text);

/// From LON,LAT. Throws InputError, which names `option`.
network::LonLat parse_point(std::string_view text, std::string_view option);

/// The south-west and north-east corners from WEST,SOUTH,EAST,NORTH. Throws InputError.
std::array<network::LonLat, 2> parse_bbox(std::string_view text);

}  // namespace rahyab::app
