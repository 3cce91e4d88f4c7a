// One writer for each format, behind `write_layers` and `save_layer`.
#pragma once

#include "geodata/output/layer.hpp"

namespace rahyab::geodata {

void write_geojson(const Layer& layer, const std::filesystem::path& file);
void write_csv(const Layer& layer, const std::filesystem::path& file);
void write_shapefile(const Layer& layer, const std::filesystem::path& file);
void write_geopackage(std::span<const Layer> layers, const std::filesystem::path& file);
void write_kml(std::span<const Layer> layers, const std::filesystem::path& file);
void write_gpx(std::span<const Layer> layers, const std::filesystem::path& file);

/// Whether any feature has several parts. All then get the multipart type, as QGIS wants one type.
bool is_multipart(const Layer& layer);

/// NULL, or a number that no format can hold.
bool is_null(const Value& value);

/// Empty for NULL.
std::string to_text(const Value& value);

}  // namespace rahyab::geodata
