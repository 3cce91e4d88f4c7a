#include "geodata/output/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>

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

fs::path file_in(const fs::path& folder, std::string_view name, Format format) {
    return folder / to_path(fmt::format("{}.{}", name, extensions[static_cast<int>(format)]));
}

class FileForEachLayer : public LayerWriter {
public:
    using FileOf = std::function<fs::path(const Layer&)>;

    FileForEachLayer(Format format, FileOf file_of)
        : format_(format), file_of_(std::move(file_of)) {}

    void write(const Layer& layer) override {
        fs::path file = file_of_(layer);
        if (format_ == Format::csv) return write_csv(layer, file);
        format_ == Format::shp ? write_shapefile(layer, file)
                               : write_file(file, geojson_text(layer));
        if (!layer.style.empty()) write_file(file.replace_extension(".qml"), layer.style);
    }

private:
    Format format_;
    FileOf file_of_;
};

/// `file` is for the formats that hold all layers in one.
std::unique_ptr<LayerWriter> start_files(Format format, const fs::path& file,
                                         FileForEachLayer::FileOf file_of) {
    if (format == Format::gpkg) return start_geopackage(file);
    if (format == Format::kml) return start_kml(file);
    if (format == Format::gpx) return start_gpx(file);
    return std::make_unique<FileForEachLayer>(format, std::move(file_of));
}

}  // namespace

void LayerWriter::add(const Layer& layer) {
    for (const Feature& feature : layer.features) {
        if (feature.values.size() == layer.fields.size()) continue;
        throw std::logic_error(fmt::format("a feature of the layer {} has {} values for {} fields",
                                           layer.name, feature.values.size(), layer.fields.size()));
    }
    write(layer);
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
    return start_files(format, file_in(folder, stem, format),
                       [=](const Layer& layer) { return file_in(folder, layer.name, format); });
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
    const std::unique_ptr<LayerWriter> writer =
        start_files(format, output.path(), [&](const Layer&) { return output.path(); });
    writer->add(layer);
    writer->finish();
    output.commit();
}

}  // namespace rahyab::output
