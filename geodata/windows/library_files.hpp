// Where the libraries that QGIS ships lie on Windows, whatever version their names carry.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace rahyab::windows {

struct LibraryFile {
    std::filesystem::path path;
    std::string version;  ///< As in the name: "67" for icuuc67.dll. May be empty.
};

/// The program's own folder, then that of the QGIS that started it, then those of any other QGIS.
std::vector<std::filesystem::path> qgis_folders();

/// Empty if it is not set.
std::wstring environment_value(const wchar_t* variable);

/// The newest first. For "gdal" these are such as gdal312.dll, libgdal-35.dll and gdal-HASH.dll.
std::vector<LibraryFile> library_files(const std::filesystem::path& folder, std::string_view name);

}  // namespace rahyab::windows
