#include "plugin/app/import/points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/text.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

bool is_on_earth(double lon, double lat) {
    return std::abs(lon) <= 180 && std::abs(lat) <= 90;
}

}  // namespace

geodata::Line map_line(std::span<const network::LonLat> line) {
    geodata::Line points(line.size());
    std::ranges::transform(line, points.begin(), map_point);
    return points;
}

geodata::Box map_box(const network::Network& network) {
    const auto [south_west, north_east] = network::bounds(network);
    return {south_west.lon, south_west.lat, north_east.lon, north_east.lat};
}

std::optional<std::vector<double>> parse_numbers(std::string_view text) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        const auto number = geodata::parse_number(geodata::trim(text.substr(start, end - start)));
        if (!number) return std::nullopt;
        numbers.push_back(*number);
        start = end + 1;
    }
    return numbers;
}

network::LonLat parse_point(std::string_view text, std::string_view option) {
    const std::vector<double> numbers = parse_numbers(text).value_or(std::vector<double>{});
    if (numbers.size() != 2 || !is_on_earth(numbers[0], numbers[1])) {
        throw InputError(fmt::format(
            "{} is '{}'; write longitude and latitude in degrees, such as 50.8385,28.9234", option,
            text));
    }
    return {numbers[0], numbers[1]};
}

std::array<network::LonLat, 2> parse_bbox(std::string_view text) {
    const std::vector<double> sides = parse_numbers(text).value_or(std::vector<double>{});
    if (sides.size() != 4 || !is_on_earth(sides[0], sides[1]) || !is_on_earth(sides[2], sides[3]) ||
        sides[0] >= sides[2] || sides[1] >= sides[3]) {
        throw InputError(
            fmt::format("--bbox is '{}'; write WEST,SOUTH,EAST,NORTH in degrees, such as "
                        "50.80,28.88,50.90,29.00",
                        text));
    }
    return {{{sides[0], sides[1]}, {sides[2], sides[3]}}};
}

}  // namespace rahyab::app
