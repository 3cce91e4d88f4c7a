// A contour of the distance to the lines, on a grid: buffering a city's streets takes far longer.
#include "geodata/spatial/areas.hpp"

#include <gdal_alg.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "geodata/base/language.hpp"
#include "geodata/spatial/handles.hpp"

namespace rahyab::spatial {
namespace {

constexpr double metres_per_degree = 111'200;
constexpr double cells_in_width = 2.5;
constexpr double most_widths_across = 1000;
constexpr double smallest_hole_m2 = 250'000;
/// Distances are worked out this far, so that the contour has true values on both sides.
constexpr int reach_cells = 4;

/// For each cell, its distance in cells from the nearest line.
class DistanceGrid {
public:
    DistanceGrid(const std::vector<Line>& lines, double metres) {
        BoundingBox box;
        for (const Line& line : lines) box.include(line);
        const double narrowing = std::cos(box.middle().lat * std::numbers::pi / 180);
        const double size = std::max((box.east - box.west) * narrowing, box.north - box.south);
        cell_.lat =
            std::max(metres / metres_per_degree, size / most_widths_across) / cells_in_width;
        cell_.lon = cell_.lat / narrowing;
        const int margin = reach_cells + 2;
        corner_ = {box.west - margin * cell_.lon, box.south - margin * cell_.lat};
        width_ = static_cast<int>((box.east - box.west) / cell_.lon) + 2 * margin + 1;
        height_ = static_cast<int>((box.north - box.south) / cell_.lat) + 2 * margin + 1;
        distances_.assign(static_cast<std::size_t>(width_) * height_, reach_cells);
        for (const Line& line : lines) {
            for (std::size_t end = 1; end < line.size(); ++end) draw(line[end - 1], line[end]);
        }
    }

    /// Closed rings, in cells.
    std::vector<Line> contours(double level) {
        std::vector<Line> rings;
        const auto keep = [](double, int count, double* xs, double* ys, void* into) {
            Line& ring = static_cast<std::vector<Line>*>(into)->emplace_back();
            for (int index = 0; index < count; ++index) ring.push_back({xs[index], ys[index]});
            ring.back() = ring.front();
            return CE_None;
        };
        // Levels are `level` plus multiples of an interval, too wide here for a second to occur.
        const Owned<GDALContourGeneratorH, GDAL_CG_Destroy> generator(
            GDAL_CG_Create(width_, height_, 0, 0, 4 * reach_cells, level, keep, &rings));
        for (int row = 0; row < height_; ++row) {
            GDAL_CG_FeedLine(generator.get(), &distances_[static_cast<std::size_t>(row) * width_]);
        }
        return rings;
    }

    LonLat in_degrees(LonLat cells) const {
        return {corner_.lon + cells.lon * cell_.lon, corner_.lat + cells.lat * cell_.lat};
    }

    double cell_m2() const { return std::pow(cell_.lat * metres_per_degree, 2); }

private:
    void draw(LonLat from, LonLat to) {
        const double x = (from.lon - corner_.lon) / cell_.lon;
        const double y = (from.lat - corner_.lat) / cell_.lat;
        const double along_x = (to.lon - from.lon) / cell_.lon;
        const double along_y = (to.lat - from.lat) / cell_.lat;
        const int steps = static_cast<int>(std::hypot(along_x, along_y)) + 1;
        for (int step = 0; step <= steps; ++step) {
            stamp(x + along_x * step / steps, y + along_y * step / steps);
        }
    }

    void stamp(double x, double y) {
        const auto left = static_cast<int>(x) - reach_cells;
        const auto bottom = static_cast<int>(y) - reach_cells;
        for (int row = bottom; row <= bottom + 2 * reach_cells; ++row) {
            for (int column = left; column <= left + 2 * reach_cells; ++column) {
                const double east = column + 0.5 - x;
                const double north = row + 0.5 - y;
                double& distance = distances_[static_cast<std::size_t>(row) * width_ + column];
                distance = std::min(distance, std::sqrt(east * east + north * north));
            }
        }
    }

    LonLat corner_;
    LonLat cell_;  ///< Its size in degrees.
    int width_ = 0;
    int height_ = 0;
    std::vector<double> distances_;
};

double area_of(const Line& ring) {
    double twice = 0;
    for (std::size_t end = 1; end < ring.size(); ++end) {
        twice += ring[end - 1].lon * ring[end].lat - ring[end].lon * ring[end - 1].lat;
    }
    return std::abs(twice) / 2;
}

}  // namespace

Polygon area_around(const std::vector<Line>& lines, double metres) {
    if (lines.empty()) return {};
    start_gdal();
    DistanceGrid grid(lines, metres);
    Polygon rings = grid.contours(cells_in_width);
    if (rings.empty()) throw std::runtime_error(tr("GDAL could not outline the area"));
    // The lines hang together, so the largest ring is the outline and the others are holes.
    std::iter_swap(rings.begin(), std::ranges::max_element(rings, {}, area_of));
    const auto is_small = [&](const Line& hole) {
        return area_of(hole) * grid.cell_m2() < smallest_hole_m2;
    };
    rings.erase(std::remove_if(rings.begin() + 1, rings.end(), is_small), rings.end());

    constexpr double tolerance_cells = 0.1;
    const OgrGeometry exact = to_ogr({.polygons = {rings}}, Shape::polygon);
    const OgrGeometry simple(OGR_G_SimplifyPreserveTopology(exact.get(), tolerance_cells));
    if (simple) rings = from_ogr(simple.get()).polygons.at(0);
    for (Line& ring : rings) {
        for (LonLat& point : ring) point = grid.in_degrees(point);
    }
    return rings;
}

}  // namespace rahyab::spatial
