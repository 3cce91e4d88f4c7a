#include "geodata/spatial/nearest_areas.hpp"

#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "geodata/spatial/geos.hpp"

namespace rahyab::spatial {
namespace {

/// A plane on which points are moved to the nearest node of a grid, about a metre wide. No cell is
/// then so thin that a file's rounding could close it.
class Grid {
public:
    using Node = std::pair<double, double>;

    explicit Grid(LonLat near)
        : origin_{std::round(near.lon / step) * step + shift,
                  std::round(near.lat / step) * step + shift},
          squeeze_(std::cos(near.lat * std::numbers::pi / 180)) {}

    Node node(LonLat at) const {
        return {std::round((at.lon - origin_.lon) / step) * squeeze_,
                std::round((at.lat - origin_.lat) / step)};
    }
    LonLat point(double x, double y) const {
        return {origin_.lon + x / squeeze_ * step, origin_.lat + y * step};
    }
    static double units(double metres) { return metres / (step * metres_per_degree); }

private:
    static constexpr double step = 1e-5;
    /// Keeps coordinates of six decimals off the lines that lie midway between nodes.
    static constexpr double shift = 5e-7;
    static constexpr double metres_per_degree = 111'200;

    LonLat origin_;
    double squeeze_;
};

using Spots = std::map<Grid::Node, std::set<int>>;

class AreaMaker {
public:
    explicit AreaMaker(const std::vector<OwnedPoint>& points) : grid_(points.front().at) {
        for (const OwnedPoint& point : points) spots_[grid_.node(point.at)].insert(point.owner);
    }

    std::vector<OwnedArea> make(double margin_metres) const {
        std::vector<GEOSGeometry*> points;
        points.reserve(spots_.size());
        for (const auto& spot : spots_) points.push_back(point_at(spot.first).release());
        const GeosShape sites = collection(GEOS_MULTIPOINT, points);
        const GeosShape hull = geos_.own(GEOSConvexHull_r(context(), sites.get()));
        const GeosShape land =
            geos_.own(GEOSBuffer_r(context(), hull.get(), Grid::units(margin_metres), 2));
        const auto is_alike = [&](const auto& spot) {
            return spot.second == spots_.begin()->second;
        };
        if (std::ranges::all_of(spots_, is_alike)) return {area_of(spots_.begin()->second, land)};

        const GeosShape cells =
            geos_.own(GEOSVoronoiDiagram_r(context(), sites.get(), land.get(), 0, 0));
        std::vector<OwnedArea> areas;
        for (const auto& [owners, own_cells] : by_owners(cells)) {
            const GeosShape whole = united(own_cells);
            areas.push_back(
                area_of(owners, geos_.own(GEOSIntersection_r(context(), whole.get(), land.get()))));
        }
        return areas;
    }

private:
    using Cells = std::vector<const GEOSGeometry*>;

    GEOSContextHandle_t context() const { return geos_.get(); }

    GeosShape point_at(Grid::Node node) const {
        return geos_.own(GEOSGeom_createPointFromXY_r(context(), node.first, node.second));
    }

    /// It takes over the parts.
    GeosShape collection(int type, std::vector<GEOSGeometry*>& parts) const {
        return geos_.own(GEOSGeom_createCollection_r(context(), type, parts.data(), parts.size()));
    }

    /// GEOS does not say which cell is whose.
    std::map<std::set<int>, Cells> by_owners(const GeosShape& cells) const {
        const std::unique_ptr<GEOSSTRtree, Destroyer> tree{GEOSSTRtree_create_r(context(), 10),
                                                           {context()}};
        Cells all(GEOSGetNumGeometries_r(context(), cells.get()));
        for (int index = 0; index < std::ssize(all); ++index) {
            all[index] = GEOSGetGeometryN_r(context(), cells.get(), index);
            GEOSSTRtree_insert_r(context(), tree.get(), all[index],
                                 static_cast<void*>(&all[index]));
        }
        const auto keep = [](void* cell, void* list) {
            static_cast<Cells*>(list)->push_back(*static_cast<const GEOSGeometry**>(cell));
        };
        std::map<std::set<int>, Cells> sorted;
        for (const auto& [node, owners] : spots_) {
            const GeosShape site = point_at(node);
            Cells near;
            GEOSSTRtree_query_r(context(), tree.get(), site.get(), keep, &near);
            const auto own = std::ranges::find_if(near, [&](const GEOSGeometry* cell) {
                return GEOSPreparedIntersects_r(context(), prepared(cell).get(), site.get()) == 1;
            });
            if (own != near.end()) sorted[owners].push_back(*own);
        }
        return sorted;
    }

    Prepared prepared(const GEOSGeometry* shape) const {
        return {GEOSPrepare_r(context(), shape), {context()}};
    }

    /// The quick way needs borders that match exactly, which they nearly always do.
    GeosShape united(const Cells& cells) const {
        std::vector<GEOSGeometry*> copies;
        copies.reserve(cells.size());
        for (const GEOSGeometry* cell : cells) copies.push_back(GEOSGeom_clone_r(context(), cell));
        const GeosShape all = collection(GEOS_GEOMETRYCOLLECTION, copies);
        GeosShape quick{GEOSCoverageUnion_r(context(), all.get()), {context()}};
        if (quick && GEOSisValid_r(context(), quick.get()) == 1) return quick;
        if (GeosShape slow{GEOSUnaryUnion_r(context(), all.get()), {context()}}) return slow;
        return geos_.own(GEOSBuffer_r(context(), all.get(), 0, 1));
    }

    Line ring_of(const GEOSGeometry* ring) const {
        const GEOSCoordSequence* corners = GEOSGeom_getCoordSeq_r(context(), ring);
        Line line(GEOSGetNumCoordinates_r(context(), ring));
        GEOSCoordSeq_copyToBuffer_r(context(), corners, &line.front().lon, 0, 0);
        for (LonLat& corner : line) corner = grid_.point(corner.lon, corner.lat);
        return line;
    }

    OwnedArea area_of(const std::set<int>& owners, const GeosShape& shape) const {
        OwnedArea area{{owners.begin(), owners.end()}};
        for (int index = 0; index < GEOSGetNumGeometries_r(context(), shape.get()); ++index) {
            const GEOSGeometry* part = GEOSGetGeometryN_r(context(), shape.get(), index);
            if (GEOSGeomTypeId_r(context(), part) != GEOS_POLYGON ||
                GEOSisEmpty_r(context(), part) != 0)
                continue;
            Polygon& rings = area.polygons.emplace_back();
            rings.push_back(ring_of(GEOSGetExteriorRing_r(context(), part)));
            for (int hole = 0; hole < GEOSGetNumInteriorRings_r(context(), part); ++hole) {
                rings.push_back(ring_of(GEOSGetInteriorRingN_r(context(), part, hole)));
            }
        }
        return area;
    }

    Geos geos_;
    Grid grid_;
    Spots spots_;
};

}  // namespace

std::vector<OwnedArea> nearest_areas(const std::vector<OwnedPoint>& points, double margin_metres) {
    if (points.empty()) return {};
    return AreaMaker(points).make(margin_metres);
}

}  // namespace rahyab::spatial
