#include "geodata/windows/library_files.hpp"

#include <windows.h>

#include <algorithm>
#include <functional>

#include "geodata/base/text.hpp"

namespace rahyab::windows {
namespace {

namespace fs = std::filesystem;

constexpr DWORD longest_path = 32'768;

/// Sorts "QGIS 3.40.2" after "QGIS 3.8", and "gdal310" after "gdal309".
std::vector<std::pair<std::size_t, std::string>> numbers_in(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return letter < '0' || letter > '9'; }, ' ');
    std::vector<std::pair<std::size_t, std::string>> numbers;
    for (const std::string& digits : split_words(text, " ")) {
        numbers.emplace_back(digits.size(), digits);
    }
    return numbers;
}

/// What matches a pattern with stars, which the system finds faster than a walk through System32.
std::vector<fs::path> matching(const fs::path& folder, const std::string& pattern) {
    std::vector<fs::path> paths;
    WIN32_FIND_DATAW found;
    const HANDLE search = FindFirstFileW((folder / pattern).c_str(), &found);
    if (search == INVALID_HANDLE_VALUE) return paths;
    do {
        paths.push_back(folder / found.cFileName);
    } while (FindNextFileW(search, &found) != 0);
    FindClose(search);
    return paths;
}

fs::path program_folder() {
    std::wstring file(longest_path, L'\0');
    file.resize(GetModuleFileNameW(nullptr, file.data(), longest_path));
    return fs::path(file).parent_path();
}

}  // namespace

std::wstring environment_value(const wchar_t* variable) {
    std::wstring value(longest_path, L'\0');
    value.resize(GetEnvironmentVariableW(variable, value.data(), longest_path));
    return value;
}

std::vector<fs::path> qgis_folders() {
    std::vector<fs::path> roots = matching(environment_value(L"ProgramFiles"), "QGIS*");
    std::ranges::sort(roots, std::greater{},
                      [](const fs::path& root) { return numbers_in(to_utf8(root.filename())); });
    if (const fs::path running = environment_value(L"OSGEO4W_ROOT"); !running.empty()) {
        roots.insert(roots.begin(), running);
    }
    roots.emplace_back(L"C:\\OSGeo4W");
    std::vector<fs::path> folders{program_folder()};
    for (const fs::path& root : roots) folders.push_back((root / "bin").make_preferred());
    return folders;
}

std::vector<LibraryFile> library_files(const fs::path& folder, std::string_view name) {
    constexpr std::size_t hash_letters = 32;  // Python's wheels add a dash and these.
    std::vector<LibraryFile> files;
    for (const fs::path& path : matching(folder, "*" + std::string(name) + "*.dll")) {
        std::string rest = lower_case(to_utf8(path.stem()));
        if (rest.starts_with("lib")) rest.erase(0, 3);
        if (!rest.starts_with(name)) continue;
        rest.erase(0, name.size());
        if (const auto dash = rest.rfind('-');
            dash != std::string::npos && rest.size() - dash - 1 == hash_letters) {
            rest.erase(dash);
        }
        if (rest.find_first_not_of("0123456789_-") == std::string::npos) {
            files.push_back({path, rest});
        }
    }
    std::ranges::sort(files, std::greater{},
                      [](const LibraryFile& file) { return numbers_in(file.version); });
    return files;
}

}  // namespace rahyab::windows
