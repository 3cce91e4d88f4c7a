// The lie of the sample town's land: its lattice of crossings, its river and its hills.
#pragma once

#include <string>

namespace rahyab::examples::town {

constexpr int last_column = 20;
constexpr int last_row = 17;
/// The river runs north to south between this column and the next.
constexpr int west_bank = 11;
/// This row and the next, a few metres north, are the two carriageways of the boulevard.
constexpr int boulevard_row = 8;

/// Metres east and north of the town's middle.
struct Spot {
    double x = 0;
    double y = 0;
};

/// Where a position on the lattice lies. Whole numbers are crossings.
Spot spot_at(double column, double row);

double longitude_of(Spot spot);
double latitude_of(Spot spot);

std::string elevation_grid();
std::string zones_geojson();

}  // namespace rahyab::examples::town
