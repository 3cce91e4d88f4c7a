#include "geodata/spatial/elevation.hpp"

#include <cpl_conv.h>
#include <fmt/format.h>
#include <gdal_alg.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/paths.hpp"
#include "geodata/base/text.hpp"
#include "geodata/spatial/handles.hpp"
#include "geodata/spatial/sources.hpp"

namespace rahyab::spatial {
namespace {

constexpr double fit_radius_cells = 2.2;
constexpr int margin_cells = 3;
constexpr int tile_cells = 512;
constexpr double rough_metres_per_degree = 111'000;
/// Rasters often mark voids with -9999 or -32768 and do not declare it.
constexpr double lowest_land_m = -500;
constexpr double highest_land_m = 9000;
constexpr float no_value = std::numeric_limits<float>::quiet_NaN();

/// In cells from the raster's corner.
struct Spot {
    std::size_t point = 0;
    double x = 0;
    double y = 0;
};

struct Tile {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
    std::vector<float> values;

    float at(int x, int y) const {
        const bool inside = x >= left && x < left + width && y >= top && y < top + height;
        return inside ? values[(y - top) * width + x - left] : no_value;
    }
};

/// A weighted least-squares plane, through sums of the products of x, y and z.
class PlaneFit {
public:
    void add(double weight, double x, double y, double z) {
        const std::array terms{1.0, x, y, z};
        for (std::size_t row = 0; row < terms.size(); ++row) {
            for (std::size_t column = row; column < terms.size(); ++column) {
                sums_[row][column] += weight * terms[row] * terms[column];
            }
        }
    }

    /// The height at x = y = 0, and the root mean square of the misfit.
    std::pair<double, double> solve() const {
        // The little extra spread keeps a single row of cells solvable.
        const double xx = covariance(1, 1) + 1e-9;
        const double yy = covariance(2, 2) + 1e-9;
        const double xy = covariance(1, 2);
        const double xz = covariance(1, 3);
        const double yz = covariance(2, 3);
        const double along_x = (xz * yy - yz * xy) / (xx * yy - xy * xy);
        const double along_y = (yz * xx - xz * xy) / (xx * yy - xy * xy);
        return {mean(3) - along_x * mean(1) - along_y * mean(2),
                std::sqrt(std::max(0.0, covariance(3, 3) - along_x * xz - along_y * yz))};
    }

private:
    double mean(int term) const { return sums_[0][term] / sums_[0][0]; }
    double covariance(int first, int second) const {
        return sums_[first][second] / sums_[0][0] - mean(first) * mean(second);
    }

    std::array<std::array<double, 4>, 4> sums_{};
};

Elevation fit_at(const Tile& tile, const Spot& spot) {
    const auto column = static_cast<int>(spot.x);
    const auto row = static_cast<int>(spot.y);
    if (std::isnan(tile.at(column, row))) return {};
    PlaneFit fit;
    for (int y = row - margin_cells; y <= row + margin_cells; ++y) {
        for (int x = column - margin_cells; x <= column + margin_cells; ++x) {
            const double east = x + 0.5 - spot.x;
            const double south = y + 0.5 - spot.y;
            const double nearness =
                1 - (east * east + south * south) / (fit_radius_cells * fit_radius_cells);
            if (nearness <= 0 || std::isnan(tile.at(x, y))) continue;
            fit.add(nearness * nearness, east, south, tile.at(x, y));
        }
    }
    const auto [height, roughness] = fit.solve();
    return {static_cast<float>(height), static_cast<float>(roughness)};
}

/// The metres in one unit of height: the band's, or else that of a vertical CRS.
double height_unit_m(GDALRasterBandH band, OGRSpatialReferenceH crs, const std::string& source) {
    const std::string stated = GDALGetRasterUnitType(band);
    const std::string unit = name_key(stated);
    if (unit.empty()) {
        return OSRIsCompound(crs) != 0 ? OSRGetTargetLinearUnits(crs, "VERT_CS", nullptr) : 1;
    }
    const auto has = [&unit](const char* part) { return unit.find(part) != std::string::npos; };
    if (unit == "ft" || unit == "usft" || unit == "ftus" || has("foot") || has("feet"))
        return 0.3048;
    if (unit == "dm" || has("decimet")) return 0.1;
    if (unit == "cm" || has("centimet")) return 0.01;
    if (unit == "mm" || has("millimet")) return 0.001;
    if (unit == "km" || has("kilomet")) return 1000;
    if (unit != "m" && !has("metre") && !has("meter")) {
        warn_of_input(tr("{}: the unit of its heights, '{}', is unknown and taken for metres",
                         source, stated));
    }
    return 1;
}

Dataset try_raster(const std::string& name) {
    Dataset raster(GDALOpenEx(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, nullptr,
                              nullptr, nullptr));
    return raster && GDALGetRasterCount(raster.get()) > 0 ? std::move(raster) : nullptr;
}

/// The file itself, or each raster in a ZIP archive.
std::vector<Dataset> open_rasters(const std::filesystem::path& file) {
    require_source(file);
    const std::string name = to_utf8(source_from(std::filesystem::current_path(), file));
    CPLErrorReset();
    std::vector<Dataset> rasters;
    if (Dataset raster = try_raster(name)) {
        rasters.push_back(std::move(raster));
        return rasters;
    }
    const std::string cause = gdal_cause();
    const std::string archive = "/vsizip/{" + name + "}/";
    const GdalList members(VSIReadDirRecursive(archive.c_str()));
    for (int index = 0; index < CSLCount(members.get()); ++index) {
        Dataset raster = try_raster(archive + members.get()[index]);
        if (raster && GDALGetSpatialRef(raster.get()) != nullptr)
            rasters.push_back(std::move(raster));
    }
    take_gdal_message();
    if (rasters.empty()) {
        throw DataError(
            tr("{}: this is not an elevation raster{}; give a GeoTIFF, an .hgt tile or another "
               "raster that GDAL reads",
               to_utf8(file), cause));
    }
    return rasters;
}

class Raster {
public:
    Raster(Dataset dataset, std::string source)
        : dataset_(std::move(dataset)),
          band_(GDALGetRasterBand(dataset_.get(), 1)),
          source_(std::move(source)) {
        CPLErrorReset();
        OGRSpatialReferenceH own_crs = GDALGetSpatialRef(dataset_.get());
        std::array<double, 6> to_map{};
        if (own_crs == nullptr || GDALGetGeoTransform(dataset_.get(), to_map.data()) != CE_None ||
            GDALInvGeoTransform(to_map.data(), to_cells_.data()) == 0) {
            throw DataError(
                tr("{}: the raster does not say where it lies{}; give it a CRS, for example with "
                   "Raster > Projections > Assign Projection in QGIS",
                   source_, gdal_cause()));
        }
        if (GDALGetRasterColorInterpretation(band_) == GCI_RedBand) {
            throw DataError(
                tr("{}: this is a colour picture; give the raster of heights itself", source_));
        }
        try {
            transform_ = make_transform(wgs84().get(), own_crs);
        } catch (const DataError& error) {
            throw DataError(source_ + ": " + error.what());
        }
        height_unit_m_ = height_unit_m(band_, own_crs, source_);
        const double unit_m = OSRIsGeographic(own_crs) != 0 ? rough_metres_per_degree
                                                            : OSRGetLinearUnits(own_crs, nullptr);
        cell_m_ = static_cast<float>(std::hypot(to_map[2], to_map[5]) * unit_m);
    }

    /// Fills in the points that have no height yet.
    void sample(std::span<const LonLat> points, std::vector<Elevation>& found) {
        for (const auto& [corner, spots] : spots_by_tile(points, found)) {
            const Tile tile = read_tile(corner.second, corner.first);
            for (const Spot& spot : spots) {
                found[spot.point] = fit_at(tile, spot);
                found[spot.point].cell_m = cell_m_;
            }
        }
    }

private:
    /// Reading tile by tile keeps a raster of any size out of memory.
    std::map<std::pair<int, int>, std::vector<Spot>> spots_by_tile(
        std::span<const LonLat> points, const std::vector<Elevation>& found) {
        const int width = GDALGetRasterBandXSize(band_);
        const int height = GDALGetRasterBandYSize(band_);
        std::map<std::pair<int, int>, std::vector<Spot>> tiles;
        for (std::size_t point = 0; point < points.size(); ++point) {
            const auto at =
                found[point].metres ? std::nullopt : transformed(transform_, points[point]);
            if (!at) continue;
            Spot spot{point};
            GDALApplyGeoTransform(to_cells_.data(), at->lon, at->lat, &spot.x, &spot.y);
            if (!(spot.x >= 0 && spot.x < width && spot.y >= 0 && spot.y < height)) continue;
            tiles[{static_cast<int>(spot.y) / tile_cells, static_cast<int>(spot.x) / tile_cells}]
                .push_back(spot);
        }
        return tiles;
    }

    Tile read_tile(int column, int row) const {
        Tile tile{std::max(0, column * tile_cells - margin_cells),
                  std::max(0, row * tile_cells - margin_cells)};
        const int side = tile_cells + 2 * margin_cells;
        tile.width = std::min(side, GDALGetRasterBandXSize(band_) - tile.left);
        tile.height = std::min(side, GDALGetRasterBandYSize(band_) - tile.top);
        tile.values.resize(static_cast<std::size_t>(tile.width) * tile.height);
        std::vector<unsigned char> valid(tile.values.size());
        const auto read = [&](GDALRasterBandH band, void* into, GDALDataType type) {
            if (GDALRasterIO(band, GF_Read, tile.left, tile.top, tile.width, tile.height, into,
                             tile.width, tile.height, type, 0, 0) != CE_None) {
                throw DataError(tr("{}: the raster is damaged ({}); download it again", source_,
                                   take_gdal_message()));
            }
        };
        read(band_, tile.values.data(), GDT_Float32);
        read(GDALGetMaskBand(band_), valid.data(), GDT_Byte);

        const double scale = GDALGetRasterScale(band_, nullptr);
        const double offset = GDALGetRasterOffset(band_, nullptr);
        for (std::size_t cell = 0; cell < valid.size(); ++cell) {
            const double metres = (tile.values[cell] * scale + offset) * height_unit_m_;
            const bool is_land =
                valid[cell] != 0 && metres > lowest_land_m && metres < highest_land_m;
            tile.values[cell] = is_land ? static_cast<float>(metres) : no_value;
        }
        return tile;
    }

    Dataset dataset_;
    GDALRasterBandH band_;
    std::string source_;
    Transform transform_;
    std::array<double, 6> to_cells_{};
    float cell_m_ = 0;
    double height_unit_m_ = 1;
};

}  // namespace

std::vector<Elevation> sample_elevation(std::span<const std::filesystem::path> rasters,
                                        std::span<const LonLat> points) {
    start_gdal();
    // A GIS keeps a raster's CRS, scale and nodata value in an .aux.xml. GDAL writes one only for
    // a raster that was changed.
    const GdalSetting reads_sidecar("GDAL_PAM_ENABLED", "YES");
    std::vector<Elevation> found(points.size());
    for (const std::filesystem::path& file : rasters) {
        for (Dataset& dataset : open_rasters(file)) {
            Raster(std::move(dataset), to_utf8(file)).sample(points, found);
        }
    }
    return found;
}

std::optional<std::string> find_damage(const std::filesystem::path& file) {
    start_gdal();
    CPLErrorReset();
    const Dataset raster = try_raster(to_utf8(absolute_path(file)));
    if (!raster) return take_gdal_message();
    CPLErrorReset();
    GDALChecksumImage(GDALGetRasterBand(raster.get(), 1), 0, 0, GDALGetRasterXSize(raster.get()),
                      GDALGetRasterYSize(raster.get()));
    if (CPLGetLastErrorType() >= CE_Failure) return take_gdal_message();
    return {};
}

}  // namespace rahyab::spatial
