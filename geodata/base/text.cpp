#include "geodata/base/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "geodata/base/plain_number.hpp"

namespace rahyab {
namespace {

using namespace std::string_view_literals;
constexpr auto npos = std::string_view::npos;

/// Spaces, joiners, direction marks and the padding of fixed-width exports.
constexpr std::array blanks{" "sv,
                            "\t"sv,
                            "\r"sv,
                            "\n"sv,
                            "\0"sv,
                            "\x1a"sv,
                            "\u00a0"sv,
                            "\u2009"sv,
                            "\u202f"sv,
                            "\u3000"sv,
                            "\u200b"sv,
                            "\u200c"sv,
                            "\u200e"sv,
                            "\u200f"sv,
                            "\u061c"sv,
                            "\ufeff"sv,
                            "\xe2\x80\xaa"sv,
                            "\xe2\x80\xab"sv,
                            "\xe2\x80\xac"sv,
                            "\xe2\x81\xa6"sv,
                            "\xe2\x81\xa7"sv,
                            "\xe2\x81\xa8"sv,
                            "\xe2\x81\xa9"sv};

constexpr std::string_view persian_decimal_mark = "\u066b";

struct Spelling {
    std::string_view from;
    std::string_view to;
};

constexpr Spelling number_signs[] = {{persian_decimal_mark, "."},
                                     {"\u066c", " "},
                                     {"\u060c", ","},
                                     {"\u2212", "-"},
                                     {"\uff0e", "."},
                                     {"\uff1a", ":"},
                                     {"\u00a0", " "},
                                     {"\u202f", " "},
                                     {"\u2009", " "},
                                     {"\u2019", " "},
                                     {"\u200e", ""},
                                     {"\u200f", ""}};

constexpr Spelling letter_forms[] = {{"ي", "ی"},     {"ى", "ی"},     {"ك", "ک"},
                                     {"آ", "ا"},     {"ة", "ه"},     {"\u0640", ""},
                                     {"\u200c", ""}, {"\ufeff", ""}, {"³", "3"}};

/// Scripts whose ten digits differ only in the last byte.
constexpr std::array zeros{"\u06f0"sv, "\u0660"sv, "\uff10"sv};

bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool is_ascii(char byte) {
    return static_cast<unsigned char>(byte) < 0x80;
}

bool all_digits(std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, is_digit);
}

std::string respell(std::string text, std::span<const Spelling> spellings) {
    for (const auto& [from, to] : spellings) {
        if (text.find(from) != npos) text = replaced(text, from, to);
    }
    return text;
}

/// The digits of a whole number, if its thousands are grouped properly or not at all.
std::optional<std::string> ungrouped(std::string_view whole) {
    const auto at = whole.find_first_of(".,' ");
    if (at == npos) return std::string(whole);
    if (at == 0 || at > 3 || whole.front() == '0') return {};
    std::string digits;
    for (const std::string_view group : split(whole, whole.substr(at, 1))) {
        if (!all_digits(group) || (!digits.empty() && group.size() != 3)) return {};
        digits += group;
    }
    return digits;
}

/// Reads ASCII text on the assumption that `mark` comes before the decimals.
std::optional<double> read_number(std::string_view text, char mark) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    if (text.empty() || !(is_digit(text.front()) || text.front() == mark)) return {};

    const auto end_of_whole = std::min({text.find(mark), text.find_first_of("eE"), text.size()});
    auto plain = ungrouped(text.substr(0, end_of_whole));
    if (!plain) return {};
    std::string rest(text.substr(end_of_whole));
    if (rest.starts_with(mark)) rest.front() = '.';
    *plain += rest;

    double value = 0;
    const char* end = plain->data() + plain->size();
    const auto result = read_plain_number(plain->data(), end, value);
    if (result.ec != std::errc{} || result.ptr != end || !std::isfinite(value)) return {};
    return negative ? -value : value;
}

/// The number under either mark.
struct Readings {
    std::optional<double> with_point;
    std::optional<double> with_comma;
};

Readings readings_of(std::string_view text) {
    text = trim(text);
    std::string plain = ascii_digits(text);
    // Iranians type a slash for the decimal mark; between Latin digits it may be a fraction.
    const bool slash = std::ranges::count(text, '/') == 1 && std::ranges::none_of(text, is_digit);
    if (slash) std::ranges::replace(plain, '/', '.');
    const auto with_point = read_number(plain, '.');
    if (slash || text.find(persian_decimal_mark) != npos) return {with_point, with_point};
    return {with_point, read_number(plain, ',')};
}

enum class HalfDay { unstated, morning, afternoon };

HalfDay take_half_day(std::string& text) {
    const auto take = [&text](std::string_view word) {
        if (text.ends_with(word)) {
            text.erase(text.size() - word.size());
            return true;
        }
        if (!text.starts_with(word)) return false;
        text.erase(0, word.size());
        return true;
    };
    if (std::ranges::any_of(std::array{"am", "a.m.", "ق.ظ", "صبح"}, take)) return HalfDay::morning;
    if (std::ranges::any_of(std::array{"pm", "p.m.", "ب.ظ", "عصر"}, take)) {
        return HalfDay::afternoon;
    }
    return HalfDay::unstated;
}

}  // namespace

std::string to_utf8(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

std::filesystem::path to_path(std::string_view utf8) {
    return std::u8string(utf8.begin(), utf8.end());
}

std::string extension_of(const std::filesystem::path& file) {
    const std::string extension = lower_case(to_utf8(file.extension()));
    return extension.empty() ? extension : extension.substr(1);
}

std::string_view trim(std::string_view text) {
    const auto visible = [](char byte) { return is_ascii(byte) && byte > ' '; };
    std::size_t before = npos;
    while (text.size() != before && !text.empty() &&
           !(visible(text.front()) && visible(text.back()))) {
        before = text.size();
        for (const std::string_view blank : blanks) {
            while (text.starts_with(blank)) text.remove_prefix(blank.size());
            while (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
    }
    return text;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> parts;
    for (auto at = text.find_first_of(separators); at != npos;
         at = text.find_first_of(separators)) {
        parts.push_back(text.substr(0, at));
        text.remove_prefix(at + 1);
    }
    parts.push_back(text);
    return parts;
}

std::vector<std::string> split_words(std::string_view text, std::string_view separators) {
    std::vector<std::string> words;
    for (const std::string_view part : split(text, separators)) {
        if (!trim(part).empty()) words.emplace_back(trim(part));
    }
    return words;
}

std::vector<std::string> split_list_cell(std::string_view text, std::string_view more) {
    constexpr Spelling separators[] = {{"،", ","}, {"؛", ","}, {" و ", ","}};
    return split_words(respell(std::string(text), separators), std::string(",;|").append(more));
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (auto at = text.find(from); at != npos; at = text.find(from)) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return result.append(text);
}

std::string lower_case(std::string text) {
    for (char& letter : text) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return text;
}

std::string ascii_digits(std::string_view text) {
    if (std::ranges::all_of(text, is_ascii)) return std::string(text);
    std::string plain;
    while (!text.empty()) {
        const auto starts_with_digit_of = [&text](std::string_view zero) {
            const std::size_t last = zero.size() - 1;
            return text.size() > last && text.starts_with(zero.substr(0, last)) &&
                   text[last] >= zero[last] && text[last] <= zero[last] + 9;
        };
        const auto zero = std::ranges::find_if(zeros, starts_with_digit_of);
        const bool digit = zero != zeros.end();
        plain += digit ? static_cast<char>('0' + text[zero->size() - 1] - zero->back()) : text[0];
        text.remove_prefix(digit ? zero->size() : 1);
    }
    return respell(std::move(plain), number_signs);
}

std::string name_key(std::string_view name) {
    std::string key = lower_case(respell(ascii_digits(trim(name)), letter_forms));
    std::erase_if(key, [](char byte) {
        return is_ascii(byte) && !is_digit(byte) && (byte < 'a' || byte > 'z');
    });
    return key;
}

std::string_view cut_text(std::string_view text, std::size_t bytes) {
    if (text.size() <= bytes) return text;
    while (bytes > 0 && (text[bytes] & 0xc0) == 0x80) --bytes;
    return text.substr(0, bytes);
}

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
    const auto [with_point, with_comma] = readings_of(text);
    if (!with_point) return with_comma;
    if (!with_comma || with_point == with_comma || mark == DecimalMark::point) return with_point;
    if (mark == DecimalMark::comma) return with_comma;
    if (mark == DecimalMark::unknown && text.find('.') != npos) return with_point;
    return {};
}

DecimalMark proven_mark(std::string_view text) {
    const auto [with_point, with_comma] = readings_of(text);
    if (with_point.has_value() == with_comma.has_value()) return DecimalMark::unknown;
    return with_point ? DecimalMark::point : DecimalMark::comma;
}

std::optional<double> parse_clock(std::string_view text) {
    std::string plain = lower_case(ascii_digits(trim(text)));
    const HalfDay half = take_half_day(plain);
    const std::vector<std::string_view> parts = split(trim(plain), ":");
    if (parts.size() > 3 || (parts.size() == 1 && half == HalfDay::unstated)) return {};

    std::array<double, 3> values{};
    for (std::size_t index = 0; index < parts.size(); ++index) {
        const std::string_view part = parts[index];
        const std::string_view whole = index == 2 ? part.substr(0, part.find('.')) : part;
        const auto value = read_number(part, '.');
        if (!value || !all_digits(whole) || whole.size() > 2) return {};
        if (index > 0 && (whole.size() != 2 || *value >= 60)) return {};
        values[index] = *value;
    }
    auto [hours, minutes, seconds] = values;
    if (hours >= 48 || (half != HalfDay::unstated && hours > 12)) return {};
    if (half != HalfDay::unstated && hours == 12) hours = 0;
    if (half == HalfDay::afternoon) hours += 12;
    return 3600 * hours + 60 * minutes + seconds;
}

bool looks_like_formula(std::string_view text) {
    // Apostrophes of the text's own are skipped, so that reading takes off exactly the added one.
    text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
    if (text.empty() || "=+-@\t\r"sv.find(text.front()) == npos) return false;
    return !(text.front() == '-' && all_digits(text.substr(1)));
}

std::string csv_cell(std::string_view text) {
    const bool formula = looks_like_formula(text);
    if (!formula && text.find_first_of(",;\"\t\r\n") == npos) return std::string(text);
    return (formula ? "\"'" : "\"") + replaced(text, "\"", "\"\"") + '"';
}

std::string escape_markup(std::string_view text) {
    constexpr Spelling entities[] = {
        {"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}};
    std::string escaped = respell(std::string(text), entities);
    std::ranges::replace_if(
        escaped, [](unsigned char byte) { return byte < ' '; }, ' ');
    return escaped;
}

}  // namespace rahyab
