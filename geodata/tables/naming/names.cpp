#include "geodata/tables/naming/names.hpp"

#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>
#include <unicode/ustring.h>
#include <boost/locale/utf.hpp>

#include <algorithm>
#include <iterator>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"

namespace rahyab::tables {
namespace {

/// `write` is a function of ICU that takes a buffer and its size, and returns the length needed.
template <typename Writer>
std::u16string written_by(Writer write) {
    UErrorCode status = U_ZERO_ERROR;
    std::u16string text(write(nullptr, 0, status), u'\0');
    status = U_ZERO_ERROR;
    write(text.data(), static_cast<int>(text.size()), status);
    return text;
}

/// In Unicode's form NFKC, and without case.
std::u16string normal_form(std::string_view text) {
    const std::u16string valid = written_by([&](UChar* to, int room, UErrorCode& status) {
        int length = 0;
        u_strFromUTF8WithSub(to, room, &length, text.data(), static_cast<int>(text.size()), 0xfffd,
                             nullptr, &status);
        return length;
    });
    const std::u16string normal = written_by([&](UChar* to, int room, UErrorCode& status) {
        return unorm2_normalize(unorm2_getNFKCInstance(&status), valid.data(),
                                static_cast<int>(valid.size()), to, room, &status);
    });
    return written_by([&](UChar* to, int room, UErrorCode& status) {
        return u_strFoldCase(to, room, normal.data(), static_cast<int>(normal.size()),
                             U_FOLD_CASE_DEFAULT, &status);
    });
}

/// Zero for one that is dropped.
UChar32 plain_letter(UChar32 letter) {
    constexpr std::pair<UChar32, UChar32> forms[] = {
        {U'ي', U'ی'}, {U'ى', U'ی'},  {U'ئ', U'ی'}, {U'ك', U'ک'},  {U'آ', U'ا'},
        {U'أ', U'ا'}, {U'إ', U'ا'},  {U'ة', U'ه'}, {U'ۀ', U'ه'},  {U'ھ', U'ه'},
        {U'ؤ', U'و'}, {0x200c, ' '}, {0x0640, 0},  {0x2212, '-'}, {0x066b, '.'}};
    for (const auto& [from, to] : forms) {
        if (letter == from) return to;
    }
    if (const int digit = u_charDigitValue(letter); digit >= 0) return '0' + digit;
    if (u_isUWhiteSpace(letter) != 0) return ' ';
    const int type = u_charType(letter);
    if (type == U_DASH_PUNCTUATION) return '-';
    const bool is_vowel_sign = letter >= 0x064b && letter <= 0x065f;
    return type == U_FORMAT_CHAR || is_vowel_sign ? 0 : letter;
}

}  // namespace

std::string folded(std::string_view text) {
    const auto is_plain = [](char byte) { return byte >= ' ' && byte <= '~'; };
    if (std::ranges::all_of(text, is_plain)) return lower_case(std::string(text));
    namespace utf = boost::locale::utf;
    const std::u16string normal = normal_form(text);
    std::string result;
    for (auto at = normal.begin(); at != normal.end();) {
        const UChar32 letter =
            plain_letter(static_cast<UChar32>(utf::utf_traits<char16_t>::decode_valid(at)));
        if (letter != 0) utf::utf_traits<char>::encode(letter, std::back_inserter(result));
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
