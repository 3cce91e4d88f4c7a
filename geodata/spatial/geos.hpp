// Owning wrappers of the C handles of GEOS. Only for .cpp files inside geodata.
#pragma once

#include <geos_c.h>

#include <stdexcept>

#include "geodata/base/language.hpp"
#include "geodata/spatial/handles.hpp"

namespace rahyab::spatial {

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

}  // namespace rahyab::spatial
