// GDAL's own names for data within a file: /vsizip/maps.zip/dem.tif, NETCDF:"dem.nc":height.
#pragma once

#include <filesystem>
#include <string>

namespace rahyab::spatial {

bool is_gdal_source(const std::filesystem::path& name);

/// `name` with the file in it taken as relative to `folder`. Any other path is simply joined.
std::filesystem::path source_from(const std::filesystem::path& folder,
                                  const std::filesystem::path& name);

/// The file on disk that holds it; any other path as it is.
std::filesystem::path file_behind(const std::filesystem::path& name);

/// Throws DataError, saying why, unless it is there. One on a server is refused.
void require_source(const std::filesystem::path& name);

/// All its bytes. Throws DataError.
std::string read_source(const std::filesystem::path& name);

}  // namespace rahyab::spatial
