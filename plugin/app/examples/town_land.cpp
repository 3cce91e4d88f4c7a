#include "plugin/app/examples/town_land.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace rahyab::examples::town {
namespace {

constexpr double middle_lon = 50.85;
constexpr double middle_lat = 28.915;
constexpr double metres_per_degree_east = 97'515;
constexpr double metres_per_degree_north = 110'833;
constexpr double block_metres = 130;
constexpr double median_metres = 18;

double meander(double y) {
    return 70 * std::sin(y / 420);
}

double hill(Spot spot, Spot top, double height, double radius) {
    const double away = std::hypot(spot.x - top.x, spot.y - top.y) / radius;
    return height * std::exp(-away * away);
}

double height_at(Spot spot) {
    const double river_x = (west_bank + 0.5 - 10) * block_metres + meander(spot.y);
    const double from_river = std::abs(spot.x - river_x);
    const double valley_side = 0.006 * from_river;
    const double river_bed = -6 * std::exp(-from_river * from_river / 1200);
    return 24 + 0.003 * spot.y + valley_side + river_bed + hill(spot, spot_at(16.5, 14), 46, 360) +
           hill(spot, spot_at(3, 2), 26, 430);
}

}  // namespace

Spot spot_at(double column, double row) {
    const double in_median = std::clamp(row - boulevard_row, 0.0, 1.0);
    const double x = (column - 10) * block_metres;
    const double y = (row - boulevard_row - in_median) * block_metres + in_median * median_metres;
    // Streets follow the river closely on its banks and straighten out further away.
    const double from_river = (column - west_bank - 0.5) / 7;
    return {x + meander(y) * std::exp(-from_river * from_river), y + 45 * std::sin(x / 610)};
}

LonLat degrees(Spot spot) {
    return {middle_lon + spot.x / metres_per_degree_east,
            middle_lat + spot.y / metres_per_degree_north};
}

Line ring_around(double west, double south, double east, double north) {
    return {degrees(spot_at(west, south)), degrees(spot_at(east, south)),
            degrees(spot_at(east, north)), degrees(spot_at(west, north))};
}

std::string elevation_grid() {
    constexpr double west = 50.83;
    constexpr double south = 28.895;
    constexpr double cell_degrees = 0.00025;
    constexpr int columns = 180;
    constexpr int rows = 140;
    std::string text = fmt::format("ncols {}\nnrows {}\nxllcorner {}\nyllcorner {}\ncellsize {}\n",
                                   columns, rows, west, south, cell_degrees);
    for (int row = rows - 1; row >= 0; --row) {
        for (int column = 0; column < columns; ++column) {
            const double lon = west + (column + 0.5) * cell_degrees;
            const double lat = south + (row + 0.5) * cell_degrees;
            const Spot spot{(lon - middle_lon) * metres_per_degree_east,
                            (lat - middle_lat) * metres_per_degree_north};
            text += fmt::format("{:.2f}{}", height_at(spot), column + 1 < columns ? ' ' : '\n');
        }
    }
    return text;
}

}  // namespace rahyab::examples::town
