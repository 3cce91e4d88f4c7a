// One writer for each format, behind `start_writing` and `save_layer`.
#pragma once

#include "geodata/output/formats.hpp"

namespace rahyab::output {

void write_csv(const Layer& layer, const std::filesystem::path& file);
void write_shapefile(const Layer& layer, const std::filesystem::path& file);
std::unique_ptr<LayerWriter> start_geopackage(const std::filesystem::path& file);
std::unique_ptr<LayerWriter> start_kml(const std::filesystem::path& file);
std::unique_ptr<LayerWriter> start_gpx(const std::filesystem::path& file);

/// Whether any feature has several parts. All then get the multipart type, as QGIS wants one type.
bool is_multipart(const Layer& layer);

/// How a file holds a unit. A Shapefile has no `datetime`, and keeps the text.
enum class FieldType { text, integer, real, datetime };

inline FieldType type_of(Unit unit) {
    if (unit == Unit::text || unit == Unit::clock) return FieldType::text;
    if (unit == Unit::whole || unit == Unit::flag) return FieldType::integer;
    return unit == Unit::date_time ? FieldType::datetime : FieldType::real;
}

}  // namespace rahyab::output
