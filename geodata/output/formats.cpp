#include "geodata/output/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/output/output.hpp"
#include "geodata/output/writers.hpp"

namespace rahyab::output {
namespace {

namespace fs = std::filesystem;

/// In the order of Format.
constexpr std::array<std::string_view, 6> extensions{"gpkg", "geojson", "shp", "csv", "kml", "gpx"};

std::optional<Format> find_format(std::string_view name) {
    const auto found = std::ranges::find(extensions, name);
    if (found == extensions.end()) return {};
    return static_cast<Format>(found - extensions.begin());
}

/// Null for a format that holds one layer.
std::unique_ptr<LayerWriter> start_shared_file(Format format, const fs::path& file) {
    if (format == Format::gpkg) return start_geopackage(file);
    if (format == Format::kml) return start_kml(file);
    return format == Format::gpx ? start_gpx(file) : nullptr;
}

void write_own_file(const Layer& layer, Format format, const fs::path& file) {
    check_widths(layer);
    if (format == Format::csv) return write_csv(layer, file);
    format == Format::shp ? write_shapefile(layer, file) : write_file(file, geojson_text(layer));
    if (!layer.style.empty()) write_file(fs::path(file).replace_extension(".qml"), layer.style);
}

fs::path file_in(const fs::path& folder, std::string_view name, Format format) {
    return folder / to_path(fmt::format("{}.{}", name, extensions[static_cast<int>(format)]));
}

class FileForEachLayer : public LayerWriter {
public:
    FileForEachLayer(Format format, fs::path folder)
        : format_(format), folder_(std::move(folder)) {}

    void add(const Layer& layer) override {
        write_own_file(layer, format_, file_in(folder_, layer.name, format_));
    }

private:
    Format format_;
    fs::path folder_;
};

}  // namespace

void check_widths(const Layer& layer) {
    for (const Feature& feature : layer.features) {
        if (feature.values.size() == layer.fields.size()) continue;
        throw std::logic_error(fmt::format("a feature of the layer {} has {} values for {} fields",
                                           layer.name, feature.values.size(), layer.fields.size()));
    }
}

bool is_multipart(const Layer& layer) {
    return std::ranges::any_of(layer.features, [](const Feature& feature) {
        const auto& [points, lines, polygons] = feature.geometry;
        return points.size() > 1 || lines.size() > 1 || polygons.size() > 1;
    });
}

Format parse_format(std::string_view name) {
    if (const auto format = find_format(name_key(name))) return *format;
    throw DataError(
        tr("there is no format '{}'; choose from gpkg, geojson, shp, csv, kml and gpx", name));
}

Format format_of(const fs::path& file) {
    const std::string extension = extension_of(file);
    if (const auto format = find_format(extension == "json" ? "geojson" : extension))
        return *format;
    throw DataError(
        tr("{}: end the name in .gpkg, .geojson, .shp, .csv, .kml or .gpx to choose a format",
           to_utf8(file)));
}

std::unique_ptr<LayerWriter> start_writing(Format format, const fs::path& folder,
                                           std::string_view stem) {
    if (auto shared = start_shared_file(format, file_in(folder, stem, format))) return shared;
    return std::make_unique<FileForEachLayer>(format, folder);
}

void write_layers(std::span<const Layer> layers, Format format, const fs::path& folder,
                  std::string_view stem) {
    const std::unique_ptr<LayerWriter> writer = start_writing(format, folder, stem);
    for (const Layer& layer : layers) writer->add(layer);
    writer->finish();
}

void save_layer(const Layer& layer, const fs::path& file) {
    const Format format = format_of(file);
    auto output = PendingOutput::file(file);
    if (const std::unique_ptr<LayerWriter> writer = start_shared_file(format, output.path())) {
        writer->add(layer);
        writer->finish();
    } else {
        write_own_file(layer, format, output.path());
    }
    output.commit();
}

}  // namespace rahyab::output
