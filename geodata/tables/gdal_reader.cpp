// Reads GIS layers, and the sheets of Excel before version 5, through GDAL.
#include <cpl_conv.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/spatial/sources.hpp"
#include "geodata/tables/readers.hpp"
#include "geodata/tables/text/encoding.hpp"

namespace rahyab::tables {
namespace {

using spatial::Dataset;

/// GDAL's name for the Shapefile in an archive, which may lie in a folder there.
std::string zipped_shapefile(const std::string& source, const std::string& wanted) {
    const std::string archive = "/vsizip/{" + source + "}";
    const spatial::GdalList entries(VSIReadDirRecursive(archive.c_str()));
    std::vector<std::string> paths;
    std::vector<std::string> names;
    for (char** entry = entries.get(); entry != nullptr && *entry != nullptr; ++entry) {
        const std::string name = CPLGetBasename(*entry);
        // macOS adds a "._" twin of each file.
        if (!EQUAL(CPLGetExtension(*entry), "shp") || name.starts_with("._")) continue;
        paths.push_back(archive + '/' + *entry);
        names.push_back(name);
    }
    if (paths.empty()) {
        throw DataError(
            tr("{} holds no Shapefile or is damaged; unpack it and name the layer", source));
    }
    return paths[choose_named(names, wanted, source)];
}

std::string_view driver_of(const Dataset& dataset) {
    return GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
}

bool is_workbook(const Dataset& dataset) {
    return driver_of(dataset) == "XLS";
}

Dataset open(const std::string& path, const std::string& source, const char* option) {
    // Sheets come as they are, since the header may be anywhere and 007 is not 7.
    CPLSetThreadLocalConfigOption("OGR_XLS_HEADERS", "DISABLE");
    CPLSetThreadLocalConfigOption("OGR_XLS_FIELD_TYPES", "STRING");
    const char* options[] = {option, nullptr};
    CPLErrorReset();
    Dataset dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, options, nullptr));
    if (dataset) return dataset;
    throw DataError(tr("{} is damaged, or is no table or layer of a known format{}", source,
                       spatial::gdal_cause()));
}

/// Many programs mark every Shapefile as Latin-1, whatever it holds; only a .cpg is to be trusted.
bool states_encoding(OGRLayerH layer) {
    const char* encoding = GDALGetMetadataItem(layer, "SOURCE_ENCODING", "SHAPEFILE");
    return GDALGetMetadataItem(layer, "ENCODING_FROM_CPG", "SHAPEFILE") != nullptr ||
           (encoding != nullptr && !EQUAL(encoding, "ISO-8859-1"));
}

Cell read_cell(OGRFeatureH feature, int field) {
    if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return {};
    const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
    if (type != OFTInteger && type != OFTInteger64 && type != OFTReal) {
        return {std::string(trim(OGR_F_GetFieldAsString(feature, field)))};
    }
    const double number = OGR_F_GetFieldAsDouble(feature, field);
    if (!std::isfinite(number)) return {fmt::format("{}", number)};
    return {type == OFTReal ? fmt::format("{}", number)
                            : std::to_string(OGR_F_GetFieldAsInteger64(feature, field)),
            number};
}

struct Features {
    std::vector<Row> rows;
    std::vector<GIntBig> ids;
};

Features read_features(OGRLayerH layer, const std::string& source) {
    Features features;
    OGR_L_ResetReading(layer);
    for (int number = 1;; ++number) {
        const spatial::OgrFeature feature(OGR_L_GetNextFeature(layer));
        if (CPLGetLastErrorType() >= CE_Failure) {
            throw DataError(tr("{} is damaged at feature {} ({}); save or copy it again", source,
                               number, spatial::take_gdal_message()));
        }
        if (!feature) return features;
        Row row{number, {}, spatial::from_ogr(OGR_F_GetGeometryRef(feature.get()))};
        for (int field = 0; field < OGR_F_GetFieldCount(feature.get()); ++field) {
            row.cells.push_back(read_cell(feature.get(), field));
        }
        if (is_blank(row)) continue;
        features.rows.push_back(std::move(row));
        features.ids.push_back(OGR_F_GetFID(feature.get()));
    }
}

Workbook read_old_workbook(const Dataset& dataset, const std::string& source) {
    warn_of_input(
        tr("{} is of Excel 4 or older, so formulas read as empty; save it as .xlsx", source));
    Workbook workbook;
    for (int index = 0; index < GDALDatasetGetLayerCount(dataset.get()); ++index) {
        OGRLayerH sheet = GDALDatasetGetLayer(dataset.get(), index);
        workbook.push_back({OGR_L_GetName(sheet), read_features(sheet, source).rows});
    }
    return workbook;
}

/// Of several, the empty ones are passed over.
OGRLayerH choose_layer(const Dataset& dataset, const std::string& wanted,
                       const std::string& source) {
    std::vector<OGRLayerH> layers;
    for (int index = 0; index < GDALDatasetGetLayerCount(dataset.get()); ++index) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), index);
        if (layer != nullptr && !EQUAL(OGR_L_GetName(layer), "layer_styles"))
            layers.push_back(layer);
    }
    if (layers.empty())
        throw DataError(tr("{} is empty or damaged: it holds no layer or sheet", source));
    if (wanted.empty() && layers.size() > 1) {
        OGRLayerH first = layers.front();
        std::erase_if(layers, [](OGRLayerH layer) { return OGR_L_GetFeatureCount(layer, 1) == 0; });
        if (layers.empty()) return first;
    }
    std::vector<std::string> names(layers.size());
    std::ranges::transform(layers, names.begin(), OGR_L_GetName);
    return layers[choose_named(names, wanted, source)];
}

/// A GeoPackage's key and a GeoJSON feature's own id are no fields to GDAL, but users see them so.
void add_key_column(Table& table, OGRLayerH layer, const std::vector<GIntBig>& ids, bool geojson) {
    std::string name = OGR_L_GetFIDColumn(layer);
    const bool counted_by_gdal =
        ids.empty() || (ids.front() == 0 && ids.back() + 1 == std::ssize(ids));
    if (name.empty() && geojson && !counted_by_gdal) name = "fid";
    if (name.empty() || std::ranges::count(table.columns, name_key(name), name_key) > 0) return;
    table.columns.push_back(name);
    for (std::size_t index = 0; index < ids.size(); ++index) {
        table.rows[index].cells.push_back({std::to_string(ids[index]), ids[index]});
    }
}

/// Drops the half of a letter that some programs leave at the end of a full field.
std::string_view whole_letters(std::string_view text) {
    const bool cut = text.size() > 2 && !is_utf8(text) &&
                     is_utf8(text.substr(0, text.size() - 1)) &&
                     static_cast<unsigned char>(text[text.size() - 2]) >= 0x80;
    return text.substr(0, text.size() - (cut ? 1 : 0));
}

void decode_texts(Table& table, const std::string& stated) {
    std::vector<std::string*> texts;
    texts.reserve((table.rows.size() + 1) * table.columns.size());
    for (std::string& column : table.columns) texts.push_back(&column);
    for (Row& row : table.rows) {
        for (Cell& cell : row.cells) texts.push_back(&cell.text);
    }
    std::string all;
    for (const std::string* text : texts) all.append(whole_letters(*text)).push_back(' ');
    const std::string encoding = stated.empty() ? detect_encoding(all, table.source) : stated;
    const bool utf8 = name_key(encoding) == "utf8";
    for (std::string* text : texts) {
        *text = decode(utf8 ? whole_letters(*text) : *text, encoding, table.source);
    }
}

spatial::Crs crs_of(OGRLayerH layer) {
    OGRSpatialReferenceH crs = OGR_L_GetSpatialRef(layer);
    if (crs == nullptr || OSRIsLocal(crs) != 0) return nullptr;
    const char* name = OSRGetName(crs);
    // A GeoPackage's way of stating none.
    if (name != nullptr && STARTS_WITH_CI(name, "Undefined")) return nullptr;
    return spatial::Crs(OSRClone(crs));
}

Table read_layer(OGRLayerH layer, const std::string& source, bool geojson) {
    Table table{.source = source, .is_layer = true};
    Features features = read_features(layer, source);
    table.rows = std::move(features.rows);
    table.has_geometry = OGR_L_GetGeomType(layer) != wkbNone;
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    for (int field = 0; field < OGR_FD_GetFieldCount(fields); ++field) {
        table.columns.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, field)));
    }
    for (Row& row : table.rows) row.cells.resize(table.columns.size());
    add_key_column(table, layer, features.ids, geojson);
    return table;
}

}  // namespace

RawTable read_with_gdal(const std::filesystem::path& file, const ReadOptions& options) {
    spatial::start_gdal();
    const std::string source = to_utf8(file);
    const bool zipped = extension_of(file) == "zip" && !spatial::is_gdal_source(file);
    const std::string path = zipped ? zipped_shapefile(source, options.layer) : source;
    // The @ marks an option that not every driver knows.
    Dataset dataset = open(path, source, "@DATE_AS_STRING=YES");
    if (is_workbook(dataset)) {
        return {read_sheet(read_old_workbook(dataset, source), options.layer, source)};
    }
    OGRLayerH layer = choose_layer(dataset, options.layer, source);

    const std::string driver(driver_of(dataset));
    const bool shapefile = driver == "ESRI Shapefile";
    if (shapefile && (!options.encoding.empty() || !states_encoding(layer))) {
        dataset = open(path, source, "ENCODING=");
        layer = choose_layer(dataset, options.layer, source);
    }
    CPLErrorReset();
    Table table = read_layer(layer, source, driver == "GeoJSON");
    const bool raw_bytes = shapefile || driver == "MapInfo File";
    decode_texts(table, raw_bytes ? options.encoding : "");
    table.decimal_mark = mark_beside_stored_numbers(table);
    return {std::move(table), crs_of(layer)};
}

}  // namespace rahyab::tables
