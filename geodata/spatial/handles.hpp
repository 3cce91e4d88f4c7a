// Owning wrappers of the C handles of GDAL and PROJ. Only for .cpp files inside geodata.
#pragma once

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <proj.h>

#include <memory>
#include <optional>
#include <string>
#include <type_traits>

#include "geodata/base/geometry.hpp"

namespace rahyab::spatial {

template <auto Release>
struct Releaser {
    template <typename Target>
    void operator()(Target* handle) const {
        Release(handle);
    }
};

template <typename Handle, auto Release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<Release>>;

using Dataset = Owned<GDALDatasetH, GDALClose>;
using OgrFeature = Owned<OGRFeatureH, OGR_F_Destroy>;
using OgrField = Owned<OGRFieldDefnH, OGR_Fld_Destroy>;
using OgrGeometry = Owned<OGRGeometryH, OGR_G_DestroyGeometry>;
using Crs = Owned<OGRSpatialReferenceH, OSRRelease>;
using Transform = Owned<PJ*, proj_destroy>;
using GdalText = Owned<char*, VSIFree>;
using GdalList = Owned<char**, CSLDestroy>;

/// One of GDAL's configuration options, on this thread and for as long as this lives.
class GdalSetting {
public:
    GdalSetting(const char* name, const char* value) : name_(name) {
        CPLSetThreadLocalConfigOption(name, value);
    }
    GdalSetting(const GdalSetting&) = delete;
    GdalSetting& operator=(const GdalSetting&) = delete;
    ~GdalSetting() { CPLSetThreadLocalConfigOption(name_, nullptr); }

private:
    const char* name_;
};

/// Registers the drivers, once, and stops GDAL from printing. Call it before any other use of GDAL.
void start_gdal();

/// GDAL's last message on this thread, which it then forgets; empty when there is none.
std::string take_gdal_message();

/// The same in brackets after a space, for the end of a sentence; else nothing.
std::string gdal_cause();

/// WGS 84 with longitude first.
Crs wgs84();

/// From "EPSG:32639", WKT or a PROJ string, with easting first. Throws DataError when unknown.
Crs parse_crs(const std::string& text);

/// Takes and gives easting or longitude first. Throws DataError when PROJ knows no way.
Transform make_transform(OGRSpatialReferenceH from, OGRSpatialReferenceH to);
/// Nothing for a point outside either CRS. For one thread at a time.
std::optional<LonLat> transformed(const Transform& transform, LonLat point);

/// The parts of any OGR geometry, with its coordinates as they are.
Geometry from_ogr(OGRGeometryH geometry);

/// The parts of one shape: a simple geometry, unless there are several or `multi` is set.
OgrGeometry to_ogr(const Geometry& geometry, Shape shape, bool multi = false);

}  // namespace rahyab::spatial
