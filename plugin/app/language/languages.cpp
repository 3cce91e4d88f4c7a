#include "plugin/app/language/languages.hpp"

#include <algorithm>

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

void prefer_stated_in(std::string_view toml) {
    for (const std::string_view line : split(toml, "\r\n")) {
        if (!trim(line).starts_with("language")) continue;
        const Names words = split_words(line, " \t=\"'#");
        const bool is_key = words.size() > 1 && words[0] == "language";
        if (is_key && std::ranges::count(codes(), words[1]) > 0) prefer(words[1]);
    }
}

}  // namespace rahyab::language
