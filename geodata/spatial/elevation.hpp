// Heights of points from elevation rasters.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::spatial {

/// From a plane fitted to the cells around a point, which evens out noise and keeps a true slope.
struct Elevation {
    std::optional<float> metres;  ///< Nothing in a void or off every raster.
    float roughness_m = 0;        ///< How far those cells stray from the plane.
    float cell_m = 0;             ///< The size of the raster's cells.
};

/// Takes any rasters that GDAL reads, in any CRS, zipped or not. The first that has a value
/// counts. Throws DataError for a file that is no raster or does not say where it lies.
std::vector<Elevation> sample_elevation(std::span<const std::filesystem::path> rasters,
                                        std::span<const LonLat> points);

/// Reads every cell of a raster, and gives GDAL's words if that fails.
std::optional<std::string> find_damage(const std::filesystem::path& file);

}  // namespace rahyab::spatial
