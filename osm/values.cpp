#include "osm/values.hpp"

#include <array>
#include <charconv>
#include <span>
#include <string>

namespace rahyab::osm {
namespace {

struct Named {
    std::string_view name;
    float value = 0;
};

constexpr float kmh_per_mph = 1.609344F;
constexpr float metres_per_foot = 0.3048F;
constexpr float metres_per_inch = 0.0254F;

constexpr auto speed_units = std::to_array<Named>(
    {{"", 1}, {"km/h", 1}, {"kmh", 1}, {"kph", 1}, {"mph", kmh_per_mph}, {"knots", 1.852F}});
constexpr auto weight_units = std::to_array<Named>(
    {{"", 1}, {"t", 1}, {"T", 1}, {"kg", 0.001F}, {"st", 0.907185F}, {"lbs", 0.000453592F}});
constexpr auto length_units = std::to_array<Named>(
    {{"", 1}, {"m", 1}, {"cm", 0.01F}, {"ft", metres_per_foot}, {"'", metres_per_foot}});

/// A zone code is looked up whole, and then by what follows its country.
constexpr auto zone_kmh = std::to_array<Named>({{"AT:rural", 100},
                                                {"DE:rural", 100},
                                                {"CH:rural", 80},
                                                {"DK:rural", 80},
                                                {"FR:rural", 80},
                                                {"NL:rural", 80},
                                                {"RU:urban", 60},
                                                {"BY:urban", 60},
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

std::optional<float> look_up(std::span<const Named> table, std::string_view name) {
    const auto found = std::ranges::find(table, name, &Named::name);
    return found == table.end() ? std::nullopt : std::optional(found->value);
}

std::string_view trimmed(std::string_view text) {
    while (text.starts_with(' ')) text.remove_prefix(1);
    while (text.ends_with(' ')) text.remove_suffix(1);
    return text;
}

/// Takes a number with a decimal point or comma off the front of `text`.
std::optional<float> take_number(std::string_view& text) {
    std::string digits(text.substr(0, text.find_first_not_of("0123456789.,")));
    std::ranges::replace(digits, ',', '.');
    float number = 0;
    const char* const end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, number);
    if (error != std::errc() || stop != end) return std::nullopt;
    text = trimmed(text.substr(digits.size()));
    return number;
}

std::optional<float> with_unit(std::string_view text, std::span<const Named> units) {
    const std::optional<float> number = take_number(text);
    const std::optional<float> unit = look_up(units, text);
    if (!number || !unit) return std::nullopt;
    return *number * *unit;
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
    return number && is_any(text.substr(0, colon), {"GB", "UK"}) ? *number * kmh_per_mph : number;
}

std::optional<float> one_length(std::string_view text) {
    const std::size_t mark = text.find('\'');
    if (mark == std::string_view::npos || !text.ends_with('"'))
        return with_unit(text, length_units);
    const std::optional<float> feet = with_unit(text.substr(0, mark + 1), length_units);
    std::string_view rest = trimmed(text.substr(mark + 1));
    const std::optional<float> inches = take_number(rest);
    if (!feet || !inches) return std::nullopt;
    return *feet + *inches * metres_per_inch;
}

/// Values below `lowest` are mistakes, such as a limit of 0 that stands for none.
template <typename Parse>
std::optional<float> least_of(std::string_view value, float lowest, Parse parse) {
    std::optional<float> least;
    for (const std::string_view part : split_list(value)) {
        const std::optional<float> number = parse(part);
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
    return least_of(value, 0.1F,
                    [](std::string_view text) { return with_unit(text, weight_units); });
}

std::optional<float> parse_metres(std::string_view value) {
    return least_of(value, 0.1F, one_length);
}

}  // namespace rahyab::osm
