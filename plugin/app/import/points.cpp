#include "plugin/app/import/points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "routing/base/error.hpp"

namespace rahyab::importer {
namespace {

bool is_on_earth(double lon, double lat) {
    return std::abs(lon) <= 180 && std::abs(lat) <= 90;
}

}  // namespace

std::optional<std::vector<double>> parse_numbers(std::string_view text) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, ",")) {
        const auto number = parse_number(part);
        if (!number) return std::nullopt;
        numbers.push_back(*number);
    }
    return numbers;
}

LonLat parse_point(std::string_view text, std::string_view option) {
    const std::vector<double> numbers = parse_numbers(text).value_or(std::vector<double>{});
    if (numbers.size() != 2 || !is_on_earth(numbers[0], numbers[1])) {
        throw InputError(
            tr("{} is '{}'; write longitude and latitude in degrees, such as 50.8385,28.9234",
               option, text));
    }
    return {numbers[0], numbers[1]};
}

BoundingBox parse_bbox(std::string_view text) {
    const std::vector<double> sides = parse_numbers(text).value_or(std::vector<double>{});
    if (sides.size() != 4 || !is_on_earth(sides[0], sides[1]) || !is_on_earth(sides[2], sides[3]) ||
        sides[0] >= sides[2] || sides[1] >= sides[3]) {
        throw InputError(
            tr("--bbox is '{}'; write WEST,SOUTH,EAST,NORTH in degrees, such as "
               "50.80,28.88,50.90,29.00",
               text));
    }
    return {sides[0], sides[1], sides[2], sides[3]};
}

std::vector<std::pair<std::string, std::string>> parse_columns(const Names& choices,
                                                               const Names& known) {
    std::vector<std::pair<std::string, std::string>> columns;
    for (const std::string& choice : choices) {
        const std::size_t equals = choice.find('=');
        const std::string name(trim(choice.substr(0, equals)));
        if (equals == std::string::npos || std::ranges::count(known, name) == 0) {
            throw InputError(tr("--column is '{}'; write NAME=HEADING, where NAME is one of {}",
                                choice, list_words(known)));
        }
        columns.emplace_back(name, trim(choice.substr(equals + 1)));
    }
    return columns;
}

}  // namespace rahyab::importer
