// Points, boxes and lists of numbers as they are typed on the command line.
#pragma once

#include <optional>
#include <string_view>

#include "geodata/base/geometry.hpp"

namespace rahyab::importer {

/// Numbers with commas between them; nothing if any part is not one.
std::optional<std::vector<double>> parse_numbers(std::string_view text);

/// From LON,LAT. Throws InputError, which names `option`.
LonLat parse_point(std::string_view text, std::string_view option);

/// From WEST,SOUTH,EAST,NORTH. Throws InputError.
BoundingBox parse_bbox(std::string_view text);

}  // namespace rahyab::importer
