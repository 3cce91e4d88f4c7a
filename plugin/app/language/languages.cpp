#include "plugin/app/language/languages.hpp"

#include "plugin/app/base/embedded.hpp"

namespace rahyab::language {
namespace {

constexpr std::string_view catalogue_folder = "plugin/app/language/";
bool is_insisted = false;

}  // namespace

Names codes() {
    Names found{"en"};
    for (const std::string_view path : embedded_paths()) {
        if (path.starts_with(catalogue_folder)) found.push_back(to_utf8(to_path(path).stem()));
    }
    return found;
}

void insist_on(std::string_view code) {
    prefer(code);
    is_insisted = true;
}

void prefer(std::string_view code) {
    if (is_insisted || code == language_code()) return;
    const std::string path = fmt::format("{}{}.po", catalogue_folder, code);
    use_language(code, code == "en" ? std::string_view() : embedded_file(path));
}

}  // namespace rahyab::language
