#include "geodata/base/paths.hpp"

namespace rahyab {
namespace {

using Path = std::filesystem::path;

bool is_on_share(Path path) {
    if (Path::preferred_separator != '\\') return false;
    return path.make_preferred().u8string().starts_with(u8R"(\\)");
}

}  // namespace

Path path_from(const Path& folder, const Path& name) {
    return is_on_share(name) ? name : folder / name;
}

Path absolute_path(const Path& path) {
    return is_on_share(path) ? path : absolute(path);
}

Path resolved_path(const Path& path) {
    const Path whole = absolute_path(path);
    return is_on_share(whole) ? whole : weakly_canonical(whole);
}

}  // namespace rahyab
