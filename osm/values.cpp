#include "osm/values.hpp"

#include <array>
#include <span>
#include <string>

#include "geodata/base/plain_number.hpp"
#include "routing/network/store/rules.hpp"

namespace rahyab::osm {
namespace {

struct Named {
    std::string_view name;
    float value = 0;
};

constexpr float kmh_per_mph = 1.609344F;
constexpr float metres_per_foot = 0.3048F;
constexpr float metres_per_inch = 0.0254F;

constexpr float tonnes_per_pound = 0.000453592F;
/// A bare weight from here up is in kilograms.
constexpr float surely_kilograms = 500;

// Units are listed in the singular.
constexpr auto speed_units = std::to_array<Named>({{"", 1},
                                                   {"km/h", 1},
                                                   {"kmh", 1},
                                                   {"kph", 1},
                                                   {"kmph", 1},
                                                   {"km", 1},
                                                   {"کیلومتر", 1},
                                                   {"mph", kmh_per_mph},
                                                   {"knot", 1.852F}});
constexpr auto weight_units = std::to_array<Named>({{"", 1},
                                                    {"t", 1},
                                                    {"to", 1},
                                                    {"ton", 1},
                                                    {"tonne", 1},
                                                    {"تن", 1},
                                                    {"kg", 0.001F},
                                                    {"کیلوگرم", 0.001F},
                                                    {"st", 0.907185F},
                                                    {"lt", 1.016047F},
                                                    {"cwt", 0.050802F},
                                                    {"lb", tonnes_per_pound},
                                                    {"pound", tonnes_per_pound}});
constexpr auto length_units = std::to_array<Named>({{"", 1},
                                                    {"m", 1},
                                                    {"mt", 1},
                                                    {"mtr", 1},
                                                    {"meter", 1},
                                                    {"metre", 1},
                                                    {"متر", 1},
                                                    {"cm", 0.01F},
                                                    {"mm", 0.001F},
                                                    {"ft", metres_per_foot},
                                                    {"feet", metres_per_foot},
                                                    {"foot", metres_per_foot},
                                                    {"'", metres_per_foot},
                                                    {"in", metres_per_inch},
                                                    {"inch", metres_per_inch},
                                                    {"inche", metres_per_inch},
                                                    {"\"", metres_per_inch}});

constexpr auto plain_marks = std::to_array<std::pair<std::string_view, char>>({{"٫", '.'},
                                                                               {"٬", ','},
                                                                               {"،", ','},
                                                                               {"؛", ';'},
                                                                               {"\u00a0", ' '},
                                                                               {"–", '-'},
                                                                               {"—", '-'},
                                                                               {"−", '-'},
                                                                               {"’", '\''},
                                                                               {"′", '\''},
                                                                               {"´", '\''},
                                                                               {"”", '"'},
                                                                               {"″", '"'},
                                                                               {"''", '"'}});

/// A zone code is looked up whole, and then by what follows its country.
constexpr auto zone_kmh = std::to_array<Named>({{"at:rural", 100},
                                                {"de:rural", 100},
                                                {"ch:rural", 80},
                                                {"dk:rural", 80},
                                                {"fr:rural", 80},
                                                {"nl:rural", 80},
                                                {"ru:urban", 60},
                                                {"by:urban", 60},
                                                {"nsl_single", 60 * kmh_per_mph},
                                                {"nsl_dual", 70 * kmh_per_mph},
                                                {"nsl_restricted", 30 * kmh_per_mph},
                                                {"urban", 50},
                                                {"rural", 90},
                                                {"trunk", 100},
                                                {"motorway", 120},
                                                {"bicycle_road", 30},
                                                {"living_street", 10},
                                                {"walk", 6}});

char take_plain_letter(std::string_view& text) {
    const int first = static_cast<unsigned char>(text.front());
    if (text.size() > 1 && (first >= 0x80 || first == '\'')) {
        // In UTF-8 the Persian digits start at DB B0, and the Arabic ones at D9 A0.
        const int digit = static_cast<unsigned char>(text[1]) - (first == 0xDB ? 0xB0 : 0xA0);
        if ((first == 0xDB || first == 0xD9) && digit >= 0 && digit <= 9) {
            text.remove_prefix(2);
            return static_cast<char>('0' + digit);
        }
        for (const auto& [mark, plain] : plain_marks) {
            if (!text.starts_with(mark)) continue;
            text.remove_prefix(mark.size());
            return plain;
        }
    }
    text.remove_prefix(1);
    return static_cast<char>(first >= 'A' && first <= 'Z' ? first - 'A' + 'a' : first);
}

std::optional<float> look_up(std::span<const Named> table, std::string_view name) {
    const auto found = std::ranges::find(table, name, &Named::name);
    return found == table.end() ? std::nullopt : std::optional(found->value);
}

std::optional<float> unit_named(std::span<const Named> units, std::string_view name) {
    if (name.size() > 1 && name.ends_with('.')) name.remove_suffix(1);
    if (name.size() > 2 && name.ends_with('s')) name.remove_suffix(1);
    return look_up(units, name);
}

/// Takes a number with a decimal point or comma off the front of `text`. With `in_thousands`, a
/// mark before the last three digits only groups them.
std::optional<float> take_number(std::string_view& text, bool in_thousands = false) {
    std::string digits(text.substr(0, text.find_first_not_of("0123456789.,")));
    const std::size_t length = digits.size();
    std::ranges::replace(digits, ',', '.');
    if (in_thousands && length > 4 && digits[length - 4] == '.') std::erase(digits, '.');
    float number = 0;
    const char* const end = digits.data() + digits.size();
    const auto [stop, error] = read_plain_number(digits.data(), end, number);
    if (error != std::errc() || stop != end) return std::nullopt;
    text = trimmed(text.substr(length));
    return number;
}

/// A range, such as "2 - 2.5 m", counts by its lower end.
std::optional<float> with_unit(std::string_view text, std::span<const Named> units) {
    const std::optional<float> unit =
        unit_named(units, text.substr(text.find_last_of("0123456789 ") + 1));
    if (!unit) return std::nullopt;
    const bool is_small = *unit < 0.005F;
    const std::optional<float> number = take_number(text, is_small);
    if (number && text.starts_with('-')) {
        text = trimmed(text.substr(1));
        if (!take_number(text, is_small)) return std::nullopt;
    }
    if (!number || !unit_named(units, text)) return std::nullopt;
    return *number * *unit;
}

std::optional<float> one_weight(std::string_view text) {
    const std::optional<float> tonnes = with_unit(text, weight_units);
    return tonnes >= surely_kilograms ? *tonnes / 1000 : tonnes;
}

std::optional<float> one_speed(std::string_view text) {
    if (const std::optional<float> kmh = with_unit(text, speed_units)) return kmh;
    if (const std::optional<float> kmh = look_up(zone_kmh, text)) return kmh;
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) return std::nullopt;
    std::string_view kind = text.substr(colon + 1);
    if (const std::optional<float> kmh = look_up(zone_kmh, kind)) return kmh;
    if (kind.starts_with("zone")) kind.remove_prefix(4);
    if (kind.starts_with(':')) kind.remove_prefix(1);
    const std::optional<float> number = with_unit(kind, speed_units);
    return number && is_any(text.substr(0, colon), {"gb", "uk"}) ? *number * kmh_per_mph : number;
}

/// Feet may be followed by inches, and metres by centimetres.
std::optional<float> one_length(std::string_view text) {
    if (const std::optional<float> metres = with_unit(text, length_units)) return metres;
    const std::optional<float> whole = take_number(text);
    const std::size_t second = std::min(text.find_first_of("0123456789"), text.size());
    const std::string_view name = trimmed(text.substr(0, second));
    const std::optional<float> unit = unit_named(length_units, name);
    text.remove_prefix(second);
    const bool has_two_digits = text.size() == 2;
    const std::optional<float> part = take_number(text);
    if (!whole || !part) return std::nullopt;
    if (name == "m" && has_two_digits) return *whole + *part / 100;
    const bool has_inches = text.empty() || unit_named(length_units, text) == metres_per_inch;
    if (unit != metres_per_foot || !has_inches) return std::nullopt;
    return *whole * metres_per_foot + *part * metres_per_inch;
}

std::string_view without_hedge(std::string_view text) {
    for (const std::string_view hedge : {"~", "<=", "<", "ca.", "ca", "approx.", "approx", "max"}) {
        if (text.starts_with(hedge)) return trimmed(text.substr(hedge.size()));
    }
    return text;
}

/// Values below `lowest` are mistakes, such as a limit of 0 that stands for none.
template <typename Parse>
std::optional<float> least_of(std::string_view value, float lowest, Parse parse) {
    std::optional<float> least;
    const std::string text = plain_text(value);
    for (const std::string_view part : split_list(text)) {
        const bool is_none = is_any(part, {"none", "no", "default", "unsigned", "no_sign",
                                           "no_indications", "unlimited", "signals", "variable"});
        const std::optional<float> number =
            is_none ? network::no_limit : parse(without_hedge(part));
        if (number && *number >= lowest && (!least || *number < *least)) least = number;
    }
    return least;
}

}  // namespace

std::string_view Tags::get(std::string_view key, std::string_view suffix) const {
    for (const auto& [own, value] : pairs) {
        if (own.size() == key.size() + suffix.size() && own.starts_with(key) &&
            own.ends_with(suffix)) {
            return value;
        }
    }
    return {};
}

std::string_view trimmed(std::string_view text) {
    while (text.starts_with(' ')) text.remove_prefix(1);
    while (text.ends_with(' ')) text.remove_suffix(1);
    return text;
}

std::string plain_text(std::string_view text) {
    std::string plain;
    while (!text.empty()) plain += take_plain_letter(text);
    return plain;
}

std::vector<std::string_view> split_list(std::string_view value) {
    std::vector<std::string_view> parts;
    while (!value.empty()) {
        const std::size_t end = std::min(value.find(';'), value.size());
        parts.push_back(trimmed(value.substr(0, end)));
        value.remove_prefix(std::min(end + 1, value.size()));
    }
    return parts;
}

std::optional<float> parse_kmh(std::string_view value) {
    return least_of(value, 1, one_speed);
}

std::optional<float> parse_tonnes(std::string_view value) {
    return least_of(value, 0.1F, one_weight);
}

std::optional<float> parse_metres(std::string_view value) {
    return least_of(value, 0.1F, one_length);
}

}  // namespace rahyab::osm
