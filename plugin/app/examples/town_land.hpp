// The lie of the sample town's land: its lattice of crossings, its river and its hills.
#pragma once

#include <string>

#include "geodata/base/geometry.hpp"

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

LonLat degrees(Spot spot);

/// The corners of a part of the lattice, anticlockwise.
Line ring_around(double west, double south, double east, double north);

std::string elevation_grid();

}  // namespace rahyab::examples::town
