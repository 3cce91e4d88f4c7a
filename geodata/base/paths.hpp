// Paths that may lie on a shared folder of Windows, such as \\server\maps. The standard library of
// MinGW takes that for a folder of the present drive.
#pragma once

#include <filesystem>

namespace rahyab {

/// Use it in place of `folder / name` where the name is a user's, and so may be absolute.
std::filesystem::path path_from(const std::filesystem::path& folder,
                                const std::filesystem::path& name);

/// In place of std::filesystem::absolute.
std::filesystem::path absolute_path(const std::filesystem::path& path);

/// Absolute, and through its links as far as it exists. In place of `canonical`.
std::filesystem::path resolved_path(const std::filesystem::path& path);

}  // namespace rahyab
