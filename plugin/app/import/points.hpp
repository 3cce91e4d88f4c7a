// Points, boxes, lists of numbers and headings as they are typed on the command line.
#pragma once

#include <optional>
#include <string_view>

#include "geodata/base/geometry.hpp"
#include "geodata/base/words.hpp"

namespace rahyab::importer {

/// Numbers with commas between them; nothing if any part is not one.
std::optional<std::vector<double>> parse_numbers(std::string_view text);

/// From LON,LAT. Throws InputError, which names `option`.
LonLat parse_point(std::string_view text, std::string_view option);

/// From WEST,SOUTH,EAST,NORTH. Throws InputError.
BoundingBox parse_bbox(std::string_view text);

/// From the values of --column, each NAME=HEADING with a name from `known`. Throws InputError.
std::vector<std::pair<std::string, std::string>> parse_columns(const Names& choices,
                                                               const Names& known);

}  // namespace rahyab::importer
