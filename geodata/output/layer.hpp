// A map layer in memory, and writing it in the formats that users open.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::geodata {

/// A datetime's value is text of the form "2025-01-31T06:30:00", in local time. A Shapefile has no
/// such type and keeps the text.
enum class FieldType { text, integer, real, datetime };

struct Field {
    std::string name;  ///< A Shapefile takes ten bytes at most; a longer name is refused there.
    FieldType type = FieldType::text;
};

/// std::monostate is NULL. A real field takes integers too. Numbers are written as given, so round
/// them first.
using Value = std::variant<std::monostate, std::int64_t, double, std::string>;

struct Feature {
    Geometry geometry;          ///< May be empty.
    std::vector<Value> values;  ///< One for each field.
    std::string label = {};     ///< Its name in KML and GPX.
    std::string colour = {};    ///< "#rrggbb", for lines in KML.
};

struct Layer {
    std::string name;
    Shape shape = Shape::none;
    std::vector<Field> fields = {};
    std::vector<Feature> features = {};
    std::string style = {};  ///< QML text: stored inside a GeoPackage, or beside GeoJSON and SHP.
};

enum class Format { gpkg, geojson, shp, csv, kml, gpx };

/// From "gpkg", "geojson", "shp", "csv", "kml" or "gpx". Throws DataError for any other name.
Format parse_format(std::string_view name);
/// The same by a file's extension; call it before long work to refuse a bad name early.
Format format_of(const std::filesystem::path& file);

/// Writes into `folder`, which should be a PendingOutput's. GeoPackage, KML and GPX make one file,
/// `stem` and the extension; the other formats make one for each layer, under the layer's name.
/// GPX takes points as waypoints and lines as tracks. Throws WriteError.
void write_layers(std::span<const Layer> layers, Format format, const std::filesystem::path& folder,
                  std::string_view stem);

/// Safely replaces `file`, and those that go with it, in the format of its extension.
void save_layer(const Layer& layer, const std::filesystem::path& file);

}  // namespace rahyab::geodata
