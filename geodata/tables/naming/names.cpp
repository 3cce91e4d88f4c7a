#include "geodata/tables/naming/names.hpp"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <memory>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"

namespace rahyab::tables {
namespace {

using GlibText = std::unique_ptr<char, decltype(&g_free)>;

/// Zero for one that is dropped.
gunichar plain_letter(gunichar letter) {
    constexpr std::pair<gunichar, gunichar> forms[] = {
        {U'ي', U'ی'}, {U'ى', U'ی'},  {U'ئ', U'ی'}, {U'ك', U'ک'},  {U'آ', U'ا'},
        {U'أ', U'ا'}, {U'إ', U'ا'},  {U'ة', U'ه'}, {U'ۀ', U'ه'},  {U'ھ', U'ه'},
        {U'ؤ', U'و'}, {0x200c, ' '}, {0x0640, 0},  {0x2212, '-'}, {0x066b, '.'}};
    for (const auto& [from, to] : forms) {
        if (letter == from) return to;
    }
    if (const int digit = g_unichar_digit_value(letter); digit >= 0) return '0' + digit;
    if (g_unichar_isspace(letter) != 0) return ' ';
    const GUnicodeType type = g_unichar_type(letter);
    if (type == G_UNICODE_DASH_PUNCTUATION) return '-';
    const bool is_vowel_sign = letter >= 0x064b && letter <= 0x065f;
    return type == G_UNICODE_FORMAT || is_vowel_sign ? 0 : letter;
}

}  // namespace

std::string folded(std::string_view text) {
    const auto is_plain = [](char byte) { return byte >= ' ' && byte <= '~'; };
    if (std::ranges::all_of(text, is_plain)) return lower_case(std::string(text));
    const GlibText valid(g_utf8_make_valid(std::string(text).c_str(), std::ssize(text)), g_free);
    const GlibText normal(g_utf8_normalize(valid.get(), -1, G_NORMALIZE_NFKC), g_free);
    const GlibText small(g_utf8_casefold(normal.get(), -1), g_free);
    std::string result;
    for (const char* at = small.get(); *at != '\0'; at = g_utf8_next_char(at)) {
        char bytes[6];
        const gunichar letter = plain_letter(g_utf8_get_char(at));
        if (letter != 0) result.append(bytes, g_unichar_to_utf8(letter, bytes));
    }
    return result;
}

std::string id_key(std::string_view id) {
    const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
    std::string key;
    for (const std::string& word : split_words(folded(id), " ")) {
        if (!key.empty() && is_digit(key.back()) && is_digit(word.front())) key += ' ';
        key += word;
    }
    return key;
}

NameIndex::NameIndex(const std::vector<std::string>& names) {
    for (const std::string& name : names) add(name);
}

void NameIndex::add(const std::string& name) {
    std::vector<std::string>& alike = by_key_[id_key(name)];
    if (std::ranges::find(alike, name) == alike.end()) alike.push_back(name);
}

std::optional<std::string> NameIndex::find(std::string_view name) const {
    const auto found = by_key_.find(id_key(name));
    if (found == by_key_.end()) return {};
    const std::vector<std::string>& alike = found->second;
    if (std::ranges::find(alike, name) != alike.end()) return std::string(name);
    return alike.size() == 1 ? std::optional(alike.front()) : std::nullopt;
}

std::string NameIndex::doubt_about(std::string_view name) const {
    const auto found = by_key_.find(id_key(name));
    if (found == by_key_.end() || found->second.size() < 2) return {};
    return tr("; it looks like both '{}' and '{}', so write it exactly as one of them",
              found->second[0], found->second[1]);
}

}  // namespace rahyab::tables
