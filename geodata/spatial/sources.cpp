#include "geodata/spatial/sources.hpp"

#include <cpl_vsi.h>
#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/paths.hpp"
#include "geodata/base/text.hpp"
#include "geodata/spatial/handles.hpp"

namespace rahyab::spatial {
namespace {

namespace fs = std::filesystem;

/// A name in three parts, of which `path` starts with a file on disk.
struct SourceName {
    std::string before;
    std::string path;
    std::string after = {};
};

SourceName take_apart(const std::string& name) {
    constexpr std::string_view archives[] = {"/vsizip/", "/vsigzip/", "/vsitar/"};
    constexpr std::string_view drivers[] = {"NETCDF:", "HDF5:", "GPKG:"};
    for (const std::string_view archive : archives) {
        if (!name.starts_with(archive)) continue;
        const bool is_braced = name.size() > archive.size() && name[archive.size()] == '{';
        const std::size_t start = archive.size() + (is_braced ? 1 : 0);
        const std::size_t end = is_braced ? std::max(name.rfind('}'), start) : std::string::npos;
        const SourceName inner = take_apart(name.substr(start, end - start));
        return {name.substr(0, start) + inner.before, inner.path,
                inner.after + name.substr(std::min(end, name.size()))};
    }
    for (const std::string_view driver : drivers) {
        if (!name.starts_with(driver)) continue;
        const bool is_quoted = name.size() > driver.size() && name[driver.size()] == '"';
        const std::size_t start = driver.size() + (is_quoted ? 1 : 0);
        std::size_t end = is_quoted ? name.find('"', start) : name.rfind(':');
        if (end < start || end > name.size()) end = name.size();
        return {name.substr(0, start), name.substr(start, end - start), name.substr(end)};
    }
    return {"", name};
}

/// Such as /vsicurl/ and /vsis3/.
bool is_remote(const SourceName& name) {
    return name.path.starts_with("/vsi") || name.path.starts_with("http://") ||
           name.path.starts_with("https://");
}

}  // namespace

bool is_gdal_source(const fs::path& name) {
    return !take_apart(to_utf8(name)).before.empty();
}

fs::path source_from(const fs::path& folder, const fs::path& name) {
    const SourceName parts = take_apart(to_utf8(name));
    if (is_remote(parts)) return name;
    if (parts.before.empty()) return path_from(folder, name);
    return to_path(parts.before + to_utf8(path_from(folder, to_path(parts.path))) + parts.after);
}

fs::path file_behind(const fs::path& name) {
    const SourceName parts = take_apart(to_utf8(name));
    if (parts.before.empty()) return name;
    std::error_code error;
    for (fs::path file = to_path(parts.path); file.has_relative_path(); file = file.parent_path()) {
        if (fs::is_regular_file(file, error)) return file;
    }
    return to_path(parts.path);
}

void require_source(const fs::path& name) {
    std::error_code error;
    if (fs::exists(file_behind(name), error)) return;
    if (is_remote(take_apart(to_utf8(name)))) {
        throw DataError(
            tr("{}: Rahyab reads only files on this computer; download it", to_utf8(name)));
    }
    throw DataError(fmt::format("{}: {}", to_utf8(name),
                                error ? error.message() : tr("there is no such file")));
}

std::string read_source(const fs::path& name) {
    start_gdal();
    CPLErrorReset();
    GByte* bytes = nullptr;
    vsi_l_offset size = 0;
    const bool is_read = VSIIngestFile(nullptr, to_utf8(name).c_str(), &bytes, &size, -1) != 0;
    const GdalText owner(reinterpret_cast<char*>(bytes));
    if (!is_read) throw DataError(tr("{} cannot be read{}", to_utf8(name), gdal_cause()));
    return {owner.get(), static_cast<std::size_t>(size)};
}

}  // namespace rahyab::spatial
