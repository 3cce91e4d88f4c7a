#include "geodata/spatial/zones.hpp"

#include <geos_c.h>

#include <algorithm>
#include <stdexcept>

#include "geodata/base/language.hpp"
#include "geodata/spatial/handles.hpp"

namespace rahyab::spatial {
namespace {

struct Destroyer {
    GEOSContextHandle_t context = nullptr;

    void operator()(GEOSGeometry* shape) const { GEOSGeom_destroy_r(context, shape); }
    void operator()(const GEOSPreparedGeometry* shape) const {
        GEOSPreparedGeom_destroy_r(context, shape);
    }
    void operator()(GEOSSTRtree* tree) const { GEOSSTRtree_destroy_r(context, tree); }
};

using GeosShape = std::unique_ptr<GEOSGeometry, Destroyer>;
using Prepared = std::unique_ptr<const GEOSPreparedGeometry, Destroyer>;

/// A GEOS context, and making shapes within it.
class Geos {
public:
    GEOSContextHandle_t get() const { return context_.get(); }

    GeosShape own(GEOSGeometry* shape) const {
        if (shape == nullptr)
            throw std::runtime_error(tr("GEOS could not work with a zone's shape"));
        return {shape, {get()}};
    }

    Prepared prepare(const GeosShape& shape) const {
        return {GEOSPrepare_r(get(), shape.get()), {get()}};
    }

    bool meet(const Prepared& first, const GeosShape& second) const {
        return GEOSPreparedIntersects_r(get(), first.get(), second.get()) == 1;
    }

    GEOSCoordSequence* sequence(const Line& line) const {
        return GEOSCoordSeq_copyFromBuffer_r(get(), &line.front().lon, line.size(), 0, 0);
    }

    /// Rings of fewer than four points enclose nothing and are skipped.
    GeosShape polygon(const Polygon& rings) const {
        if (rings.empty() || rings.front().size() < 4) {
            return own(GEOSGeom_createEmptyPolygon_r(get()));
        }
        std::vector<GEOSGeometry*> made;
        for (const Line& ring : rings) {
            if (ring.size() < 4) continue;
            made.push_back(own(GEOSGeom_createLinearRing_r(get(), sequence(ring))).release());
        }
        return own(GEOSGeom_createPolygon_r(get(), made.front(), made.data() + 1, made.size() - 1));
    }

    /// Overlapping parts and loops are merged, and what has no area is dropped.
    GeosShape mend(const GeosShape& shape) const {
        GEOSMakeValidParams* rules = GEOSMakeValidParams_create_r(get());
        GEOSMakeValidParams_setMethod_r(get(), rules, GEOS_MAKE_VALID_STRUCTURE);
        GEOSMakeValidParams_setKeepCollapsed_r(get(), rules, 0);
        GEOSGeometry* valid = GEOSMakeValidWithParams_r(get(), shape.get(), rules);
        GEOSMakeValidParams_destroy_r(get(), rules);
        return own(valid);
    }

    GeosShape multipolygon(const std::vector<Polygon>& polygons) const {
        std::vector<GEOSGeometry*> parts;
        parts.reserve(polygons.size());
        for (const Polygon& rings : polygons) parts.push_back(polygon(rings).release());
        return own(
            GEOSGeom_createCollection_r(get(), GEOS_MULTIPOLYGON, parts.data(), parts.size()));
    }

private:
    Owned<GEOSContextHandle_t, GEOS_finish_r> context_{GEOS_init_r()};
};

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
