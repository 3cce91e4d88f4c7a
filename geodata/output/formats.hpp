// Writes layers in the formats that users open.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string_view>

#include "geodata/output/layer.hpp"

namespace rahyab::output {

enum class Format { gpkg, geojson, shp, csv, kml, gpx };

/// From "gpkg", "geojson", "shp", "csv", "kml" or "gpx". Throws DataError for any other name.
Format parse_format(std::string_view name);
/// The same by a file's extension; call it before long work to refuse a bad name early.
Format format_of(const std::filesystem::path& file);

/// Takes layers one at a time, so that a city's need not all be held at once. Throws WriteError.
class LayerWriter {
public:
    LayerWriter() = default;
    LayerWriter(const LayerWriter&) = delete;
    LayerWriter& operator=(const LayerWriter&) = delete;
    virtual ~LayerWriter() = default;

    /// Throws std::logic_error unless each feature has a value for each field.
    void add(const Layer& layer);
    /// The files are not whole before this.
    virtual void finish() {}

private:
    virtual void write(const Layer& layer) = 0;
};

/// Writes into `folder`, which should be a PendingOutput's. GeoPackage, KML and GPX make one file,
/// `stem` and the extension; the other formats make one for each layer, under the layer's name.
/// GPX takes points as waypoints and lines as tracks.
std::unique_ptr<LayerWriter> start_writing(Format format, const std::filesystem::path& folder,
                                           std::string_view stem);
/// The same, for layers that are all at hand.
void write_layers(std::span<const Layer> layers, Format format, const std::filesystem::path& folder,
                  std::string_view stem);

/// Safely replaces `file`, and those that go with it, in the format of its extension.
void save_layer(const Layer& layer, const std::filesystem::path& file);

/// The header and the rows alone, without a byte-order mark.
std::string csv_text(const Layer& layer, std::string_view line_end);
std::string geojson_text(const Layer& layer);

/// In quotes and escaped, as TOML also takes it.
std::string json_string(std::string_view text);

}  // namespace rahyab::output
