// Gets an area's streets from an Overpass server, and its heights from the Copernicus DEM.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::download {

constexpr const char* public_overpass_server = "https://overpass-api.de/api/interpreter";
constexpr const char* public_dem_server = "https://copernicus-dem-30m.s3.amazonaws.com";

/// Around every feature of a layer, with room for the streets that lead there.
BoundingBox extent_of(const std::filesystem::path& layer);

/// Throws InputError for a box that is too large to ask for.
void check_box(const BoundingBox& box);

/// Saves the streets with their nodes, barriers and turn restrictions as OSM XML. `file` is
/// replaced only by a reply that is whole.
void download_streets(const BoundingBox& box, const std::string& server,
                      const std::filesystem::path& file);

/// Returns the box's tiles in `folder`. One that is already there is not fetched again.
std::vector<std::filesystem::path> download_elevation(const BoundingBox& box,
                                                      const std::string& server,
                                                      const std::filesystem::path& folder);

}  // namespace rahyab::download
