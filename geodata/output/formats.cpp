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

bool holds_many_layers(Format format) {
    return format == Format::gpkg || format == Format::kml || format == Format::gpx;
}

void check_widths(const Layer& layer) {
    for (const Feature& feature : layer.features) {
        if (feature.values.size() == layer.fields.size()) continue;
        throw std::logic_error(fmt::format("a feature of the layer {} has {} values for {} fields",
                                           layer.name, feature.values.size(), layer.fields.size()));
    }
}

void write_one_file(std::span<const Layer> layers, Format format, const fs::path& file) {
    std::ranges::for_each(layers, check_widths);
    if (format == Format::gpkg) write_geopackage(layers, file);
    if (format == Format::kml) write_kml(layers, file);
    if (format == Format::gpx) write_gpx(layers, file);
    if (format == Format::csv) write_csv(layers.front(), file);
    if (format == Format::geojson) write_file(file, geojson_text(layers.front()));
    if (format == Format::shp) write_shapefile(layers.front(), file);

    const bool style_beside = format == Format::geojson || format == Format::shp;
    if (style_beside && !layers.front().style.empty()) {
        write_file(fs::path(file).replace_extension(".qml"), layers.front().style);
    }
}

}  // namespace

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

void write_layers(std::span<const Layer> layers, Format format, const fs::path& folder,
                  std::string_view stem) {
    const auto file_named = [&](std::string_view name) {
        return folder / to_path(fmt::format("{}.{}", name, extensions[static_cast<int>(format)]));
    };
    if (holds_many_layers(format)) {
        write_one_file(layers, format, file_named(stem));
        return;
    }
    for (const Layer& layer : layers) write_one_file({&layer, 1}, format, file_named(layer.name));
}

void save_layer(const Layer& layer, const fs::path& file) {
    const Format format = format_of(file);
    auto output = PendingOutput::file(file);
    write_one_file({&layer, 1}, format, output.path());
    output.commit();
}

}  // namespace rahyab::output
