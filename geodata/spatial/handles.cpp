#include "geodata/spatial/handles.hpp"

#include <cpl_conv.h>
#include <fmt/format.h>

#include <cmath>
#include <mutex>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"

namespace rahyab::spatial {
namespace {

Crs easting_first(OGRSpatialReferenceH handle) {
    Crs crs(handle);
    OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
    return crs;
}

Line vertices_of(OGRGeometryH curve) {
    Line line(OGR_G_GetPointCount(curve));
    if (line.empty()) return line;
    OGR_G_GetPoints(curve, &line[0].lon, sizeof(LonLat), &line[0].lat, sizeof(LonLat), nullptr, 0);
    return line;
}

Polygon rings_of(OGRGeometryH surface) {
    Polygon polygon;
    for (int index = 0; index < OGR_G_GetGeometryCount(surface); ++index) {
        Line ring = vertices_of(OGR_G_GetGeometryRef(surface, index));
        if (ring.empty()) continue;
        if (ring.front() != ring.back()) ring.push_back(ring.front());
        polygon.push_back(std::move(ring));
    }
    return polygon;
}

void add_parts(OGRGeometryH source, Geometry& parts) {
    if (source == nullptr || OGR_G_IsEmpty(source) != 0) return;
    switch (OGR_GT_Flatten(OGR_G_GetGeometryType(source))) {
        case wkbPoint:
            parts.points.push_back({OGR_G_GetX(source, 0), OGR_G_GetY(source, 0)});
            break;
        case wkbLineString:
            parts.lines.push_back(vertices_of(source));
            break;
        case wkbPolygon:
        case wkbTriangle:
            parts.polygons.push_back(rings_of(source));
            break;
        default:
            for (int index = 0; index < OGR_G_GetGeometryCount(source); ++index) {
                add_parts(OGR_G_GetGeometryRef(source, index), parts);
            }
    }
}

OgrGeometry make_curve(const Line& line, OGRwkbGeometryType type) {
    OgrGeometry curve(OGR_G_CreateGeometry(type));
    if (line.empty()) return curve;
    OGR_G_SetPoints(curve.get(), static_cast<int>(line.size()), &line[0].lon, sizeof(LonLat),
                    &line[0].lat, sizeof(LonLat), nullptr, 0);
    return curve;
}

OgrGeometry make_part(LonLat point) {
    OgrGeometry part(OGR_G_CreateGeometry(wkbPoint));
    OGR_G_SetPoint_2D(part.get(), 0, point.lon, point.lat);
    return part;
}

OgrGeometry make_part(const Line& line) {
    return make_curve(line, wkbLineString);
}

OgrGeometry make_part(const Polygon& polygon) {
    OgrGeometry part(OGR_G_CreateGeometry(wkbPolygon));
    for (const Line& ring : polygon) {
        OGR_G_AddGeometryDirectly(part.get(), make_curve(ring, wkbLinearRing).release());
    }
    return part;
}

template <typename Part>
OgrGeometry make_parts(const std::vector<Part>& parts, OGRwkbGeometryType collection, bool multi) {
    if (parts.empty()) return nullptr;
    if (parts.size() == 1 && !multi) return make_part(parts.front());
    OgrGeometry whole(OGR_G_CreateGeometry(collection));
    for (const Part& part : parts) {
        OGR_G_AddGeometryDirectly(whole.get(), make_part(part).release());
    }
    return whole;
}

}  // namespace

void start_gdal() {
    static std::once_flag started;
    std::call_once(started, [] {
        CPLSetErrorHandler(CPLQuietErrorHandler);
        // No .aux.xml is to appear beside a layer. Rasters turn it on while they are read.
        CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");
        GDALAllRegister();
    });
}

std::string take_gdal_message() {
    std::string message = CPLGetLastErrorMsg();
    CPLErrorReset();
    return message;
}

std::string gdal_cause() {
    const std::string message = take_gdal_message();
    return message.empty() ? "" : " (" + message + ")";
}

Crs wgs84() {
    start_gdal();
    return easting_first(OSRNewSpatialReference(SRS_WKT_WGS84_LAT_LONG));
}

Crs parse_crs(const std::string& text) {
    start_gdal();
    Crs crs = easting_first(OSRNewSpatialReference(nullptr));
    // GDAL would fetch a web address, and the program works offline.
    CPLErrorReset();
    if (text.starts_with("http") ||
        OSRSetFromUserInput(crs.get(), ascii_digits(text).c_str()) != OGRERR_NONE) {
        throw DataError(
            tr("the CRS '{}' is unknown{}; give a code such as EPSG:32639", text, gdal_cause()));
    }
    return crs;
}

Transform make_transform(OGRSpatialReferenceH from, OGRSpatialReferenceH to) {
    const auto wkt_of = [](OGRSpatialReferenceH crs) {
        const char* const options[] = {"FORMAT=WKT2_2019", nullptr};
        char* text = nullptr;
        OSRExportToWktEx(crs, &text, options);
        return GdalText(text);
    };
    // PROJ says only in its log what it lacks, such as its database.
    static thread_local std::string cause;
    cause.clear();
    proj_log_level(nullptr, PJ_LOG_ERROR);
    proj_log_func(nullptr, nullptr, [](void*, int, const char* message) {
        if (cause.empty()) cause = tr(" (PROJ: {})", message);
    });
    Transform transform(
        proj_create_crs_to_crs(nullptr, wkt_of(from).get(), wkt_of(to).get(), nullptr));
    if (transform) transform.reset(proj_normalize_for_visualization(nullptr, transform.get()));
    if (!transform) {
        const auto name_of = [](OGRSpatialReferenceH crs) {
            const char* name = OSRGetName(crs);
            return name == nullptr ? "unnamed" : name;
        };
        throw DataError(tr(
            "coordinates cannot be converted from the CRS '{}' to '{}'{}; save the layer in WGS 84",
            name_of(from), name_of(to), cause));
    }
    return transform;
}

std::optional<LonLat> transformed(const Transform& transform, LonLat point) {
    const PJ_XY to =
        proj_trans(transform.get(), PJ_FWD, proj_coord(point.lon, point.lat, 0, HUGE_VAL)).xy;
    return std::isfinite(to.x + to.y) ? std::optional(LonLat{to.x, to.y}) : std::nullopt;
}

Geometry from_ogr(OGRGeometryH geometry) {
    Geometry parts;
    if (geometry != nullptr && OGR_G_HasCurveGeometry(geometry, 0) != 0) {
        add_parts(OgrGeometry(OGR_G_GetLinearGeometry(geometry, 0, nullptr)).get(), parts);
    } else {
        add_parts(geometry, parts);
    }
    return parts;
}

OgrGeometry to_ogr(const Geometry& geometry, Shape shape, bool multi) {
    if (shape == Shape::point) return make_parts(geometry.points, wkbMultiPoint, multi);
    if (shape == Shape::line) return make_parts(geometry.lines, wkbMultiLineString, multi);
    if (shape == Shape::polygon) return make_parts(geometry.polygons, wkbMultiPolygon, multi);
    return nullptr;
}

}  // namespace rahyab::spatial
