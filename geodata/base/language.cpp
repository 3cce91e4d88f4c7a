#include "geodata/base/language.hpp"

#include <fmt/format.h>
#include <unicode/uloc.h>
#include <unicode/unum.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <type_traits>

#include "geodata/base/catalogue.hpp"
#include "geodata/base/unicode.hpp"
#include "geodata/base/words.hpp"

namespace rahyab {
namespace {

constexpr std::string_view plain_signs = "0123456789.,%";

struct Language {
    std::string code = "en";
    Catalogue catalogue;
    bool is_right_to_left = false;
    std::vector<std::string> signs;  ///< For each of `plain_signs`; none for English.
};

Language& current_language() {
    static Language language;
    return language;
}

std::vector<std::string> signs_of(const std::string& code) {
    constexpr std::array symbols{
        UNUM_ZERO_DIGIT_SYMBOL,  UNUM_ONE_DIGIT_SYMBOL,         UNUM_TWO_DIGIT_SYMBOL,
        UNUM_THREE_DIGIT_SYMBOL, UNUM_FOUR_DIGIT_SYMBOL,        UNUM_FIVE_DIGIT_SYMBOL,
        UNUM_SIX_DIGIT_SYMBOL,   UNUM_SEVEN_DIGIT_SYMBOL,       UNUM_EIGHT_DIGIT_SYMBOL,
        UNUM_NINE_DIGIT_SYMBOL,  UNUM_DECIMAL_SEPARATOR_SYMBOL, UNUM_GROUPING_SEPARATOR_SYMBOL,
        UNUM_PERCENT_SYMBOL};
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUNumberFormatPointer format(
        unum_open(UNUM_DECIMAL, nullptr, 0, code.c_str(), nullptr, &status));
    std::vector<std::string> signs;
    signs.reserve(symbols.size());
    for (const UNumberFormatSymbol symbol : symbols) {
        signs.push_back(text_from_icu([&](UChar* text, int room) {
            return unum_getSymbol(format.getAlias(), symbol, text, room, &status);
        }));
    }
    return U_SUCCESS(status) ? signs : std::vector<std::string>{};
}

bool holds_number(fmt::format_args::format_arg argument) {
    const auto is_number = [](auto value) { return std::is_arithmetic_v<decltype(value)>; };
#if FMT_VERSION >= 110000
    return argument.visit(is_number);
#else
    return fmt::visit_format_arg(is_number, argument);
#endif
}

/// `field` is what stands between braces, such as "1:.2f".
std::string filled_field(std::string_view field, int& next, fmt::format_args arguments) {
    const std::size_t colon = std::min(field.find(':'), field.size());
    const int index = colon == 0 ? next++ : std::stoi(std::string(field.substr(0, colon)));
    const std::string text =
        fmt::vformat(fmt::format("{{{}{}}}", index, field.substr(colon)), arguments);
    return holds_number(arguments.get(index)) ? local_digits(text) : isolated(text);
}

std::string filled(std::string_view pattern, fmt::format_args arguments) {
    std::string text;
    int next = 0;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        if (pattern[at] != '{' || pattern.substr(at).starts_with("{{")) {
            text += pattern[at];
            if (pattern[at] == '{' || pattern[at] == '}') ++at;
            continue;
        }
        const std::size_t end = std::min(pattern.find('}', at), pattern.size());
        text += filled_field(pattern.substr(at + 1, end - at - 1), next, arguments);
        at = end;
    }
    return text;
}

/// A slip in a catalogue must not cost the user the message.
std::string filled_or_english(const std::string* translation, std::string_view english,
                              fmt::format_args arguments) {
    try {
        return translation != nullptr ? filled(*translation, arguments)
                                      : fmt::vformat(english, arguments);
    } catch (const std::exception&) {
        return fmt::vformat(english, arguments);
    }
}

}  // namespace

void use_language(std::string_view code, std::string_view po) {
    Language language{std::string(code), Catalogue(po)};
    if (!po.empty()) {
        language.is_right_to_left = uloc_isRightToLeft(language.code.c_str()) != 0;
        language.signs = signs_of(language.code);
    }
    current_language() = std::move(language);
}

const std::string& language_code() {
    return current_language().code;
}

bool is_right_to_left() {
    return current_language().is_right_to_left;
}

std::string local_digits(std::string_view number) {
    const std::vector<std::string>& signs = current_language().signs;
    if (signs.empty()) return std::string(number);
    std::string text;
    for (const char letter : number) {
        const std::size_t sign = plain_signs.find(letter);
        text += sign == std::string_view::npos ? std::string(1, letter) : signs[sign];
    }
    return text;
}

std::string isolated(std::string_view text) {
    const auto is_latin = [](unsigned char byte) { return byte < 0x80 && std::isalnum(byte) != 0; };
    if (!is_right_to_left() || std::ranges::none_of(text, is_latin)) return std::string(text);
    constexpr std::string_view first_strong_isolate = "\xE2\x81\xA8";
    constexpr std::string_view end_of_isolate = "\xE2\x81\xA9";
    return fmt::format("{}{}{}", first_strong_isolate, text, end_of_isolate);
}

std::string tr(std::string_view english) {
    const std::string* translation = current_language().catalogue.find(english);
    return translation != nullptr ? *translation : std::string(english);
}

std::string detail::translate(fmt::string_view english, fmt::format_args arguments) {
    const std::string_view key(english.data(), english.size());
    return filled_or_english(current_language().catalogue.find(key), key, arguments);
}

std::string detail::translate(std::size_t count, std::string_view one, std::string_view many,
                              fmt::format_args arguments) {
    return filled_or_english(current_language().catalogue.find(one, count), count == 1 ? one : many,
                             arguments);
}

std::string detail::count_text(std::size_t count) {
    return with_separators(static_cast<double>(count), 0);
}

}  // namespace rahyab
