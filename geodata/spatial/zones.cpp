#include "geodata/spatial/zones.hpp"

#include <algorithm>

#include "geodata/spatial/geos.hpp"

namespace rahyab::spatial {
namespace {

struct Zone {
    int index = 0;
    double area = 0;
    GeosShape shape;
    GeosShape border;
    Prepared prepared_shape;
    Prepared prepared_border;
};

Zone make_zone(const Geos& geos, int index, GeosShape shape) {
    Zone zone{.index = index, .shape = std::move(shape)};
    GEOSArea_r(geos.get(), zone.shape.get(), &zone.area);
    zone.border = geos.own(GEOSBoundary_r(geos.get(), zone.shape.get()));
    zone.prepared_shape = geos.prepare(zone.shape);
    zone.prepared_border = geos.prepare(zone.border);
    return zone;
}

}  // namespace

struct Zones::Shapes {
    Geos geos;
    std::vector<Zone> zones;
    std::unique_ptr<GEOSSTRtree, Destroyer> tree{GEOSSTRtree_create_r(geos.get(), 10),
                                                 {geos.get()}};

    /// The zones whose boxes meet that of `shape`, the smallest first.
    std::vector<const Zone*> near(const GeosShape& shape) const {
        std::vector<const Zone*> found;
        const auto keep = [](void* zone, void* list) {
            static_cast<decltype(found)*>(list)->push_back(static_cast<const Zone*>(zone));
        };
        GEOSSTRtree_query_r(geos.get(), tree.get(), shape.get(), keep, &found);
        std::ranges::sort(found, {},
                          [](const Zone* zone) { return std::pair(zone->area, zone->index); });
        return found;
    }
};

Zones::Zones(const std::vector<std::vector<Polygon>>& shapes)
    : shapes_(std::make_unique<Shapes>()) {
    const Geos& geos = shapes_->geos;
    for (int index = 0; index < std::ssize(shapes); ++index) {
        GeosShape shape = geos.multipolygon(shapes[index]);
        if (GEOSisValid_r(geos.get(), shape.get()) != 1) {
            shape = geos.mend(shape);
            mended_.push_back(index);
        }
        if (GEOSisEmpty_r(geos.get(), shape.get()) == 0) {
            shapes_->zones.push_back(make_zone(geos, index, std::move(shape)));
        }
    }
    for (Zone& zone : shapes_->zones) {
        GEOSSTRtree_insert_r(geos.get(), shapes_->tree.get(), zone.shape.get(), &zone);
    }
}

Zones::~Zones() = default;

std::optional<int> Zones::at(LonLat point) const {
    const Geos& geos = shapes_->geos;
    const GeosShape spot = geos.own(GEOSGeom_createPointFromXY_r(geos.get(), point.lon, point.lat));
    for (const Zone* zone : shapes_->near(spot)) {
        if (geos.meet(zone->prepared_shape, spot)) return zone->index;
    }
    return std::nullopt;
}

std::vector<LonLat> Zones::crossings(const Line& line) const {
    const Geos& geos = shapes_->geos;
    const GeosShape curve = geos.own(GEOSGeom_createLineString_r(geos.get(), geos.sequence(line)));
    std::vector<LonLat> points;
    for (const Zone* zone : shapes_->near(curve)) {
        if (!geos.meet(zone->prepared_border, curve)) continue;
        const GeosShape met =
            geos.own(GEOSIntersection_r(geos.get(), curve.get(), zone->border.get()));
        const GeosShape spots = geos.own(GEOSGeom_extractUniquePoints_r(geos.get(), met.get()));
        for (int index = 0; index < GEOSGetNumGeometries_r(geos.get(), spots.get()); ++index) {
            const GEOSGeometry* spot = GEOSGetGeometryN_r(geos.get(), spots.get(), index);
            LonLat& point = points.emplace_back();
            GEOSGeomGetX_r(geos.get(), spot, &point.lon);
            GEOSGeomGetY_r(geos.get(), spot, &point.lat);
        }
    }
    return points;
}

}  // namespace rahyab::spatial
