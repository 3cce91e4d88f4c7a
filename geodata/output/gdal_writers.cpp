// Writes GeoPackage, Shapefile, KML and GPX through GDAL.
#include <cpl_conv.h>
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/paths.hpp"
#include "geodata/base/text.hpp"
#include "geodata/output/output.hpp"
#include "geodata/output/writers.hpp"
#include "geodata/spatial/handles.hpp"

namespace rahyab::output {
namespace {

namespace fs = std::filesystem;
using Options = std::vector<const char*>;

constexpr std::size_t shapefile_name_bytes = 10;
constexpr std::size_t shapefile_text_bytes = 254;

std::atomic<int> memory_folders_made = 0;

/// A folder in GDAL's memory.
class MemoryFolder {
public:
    MemoryFolder() { VSIMkdir(path_.c_str(), 0700); }
    MemoryFolder(const MemoryFolder&) = delete;
    MemoryFolder& operator=(const MemoryFolder&) = delete;
    ~MemoryFolder() { VSIRmdirRecursive(path_.c_str()); }

    std::string file(std::string_view name) const { return fmt::format("{}/{}", path_, name); }
    spatial::GdalList list() const { return spatial::GdalList(VSIReadDir(path_.c_str())); }

private:
    std::string path_ = fmt::format("/vsimem/rahyab{}", ++memory_folders_made);
};

const std::string& shapefile_name(const Field& field) {
    return field.short_name.empty() ? field.name : field.short_name;
}

OGRwkbGeometryType geometry_type(Shape shape, bool multi) {
    if (shape == Shape::point) return multi ? wkbMultiPoint : wkbPoint;
    if (shape == Shape::line) return multi ? wkbMultiLineString : wkbLineString;
    if (shape == Shape::polygon) return multi ? wkbMultiPolygon : wkbPolygon;
    return wkbNone;
}

/// Builds a dataset in memory and then writes its files, because several of GDAL's drivers say
/// nothing of a full disk. SQLite does, so a GeoPackage grows on the disk wherever SQLite can
/// open one: a network share may refuse its locks, and Windows a long path.
class Draft {
public:
    Draft(std::string driver, fs::path file, Options options = {})
        : driver_(std::move(driver)), file_(std::move(file)) {
        spatial::start_gdal();
        options.push_back(nullptr);
        is_on_disk_ = driver_ == "GPKG" && create_on_disk(options);
        if (!is_on_disk_) check(create(memory_.file(to_utf8(file_.filename())), options));
    }

    void add(const Layer& layer, Options options = {}) {
        // With a thread for the index of a large layer, GDAL 3.6 waits 5 s for its own lock.
        const spatial::GdalSetting no_index_thread("OGR_GPKG_ALLOW_THREADED_RTREE", "NO");
        options.push_back(nullptr);
        const bool multi = is_multipart(layer);
        const spatial::Crs crs = layer.shape == Shape::none ? nullptr : spatial::wgs84();
        OGRLayerH target = GDALDatasetCreateLayer(dataset_.get(), layer.name.c_str(), crs.get(),
                                                  geometry_type(layer.shape, multi),
                                                  const_cast<char**>(options.data()));
        check(target != nullptr);
        std::vector<int> indexes(layer.fields.size());
        for (std::size_t field = 0; field < indexes.size(); ++field) {
            indexes[field] = add_field(target, layer, field);
        }

        const bool transaction = GDALDatasetStartTransaction(dataset_.get(), 0) == OGRERR_NONE;
        for (const Feature& feature : layer.features) {
            const spatial::OgrFeature copy(OGR_F_Create(OGR_L_GetLayerDefn(target)));
            for (std::size_t field = 0; field < indexes.size(); ++field) {
                set_field(copy.get(), indexes[field],
                          stored(feature.values[field], layer.fields[field].unit));
            }
            if (spatial::OgrGeometry geometry =
                    spatial::to_ogr(feature.geometry, layer.shape, multi)) {
                OGR_F_SetGeometryDirectly(copy.get(), geometry.release());
            }
            if (!feature.colour.empty()) {
                OGR_F_SetStyleString(copy.get(),
                                     fmt::format("PEN(c:{},w:4px)", feature.colour).c_str());
            }
            check(OGR_L_CreateFeature(target, copy.get()) == OGRERR_NONE);
        }
        if (transaction) check(GDALDatasetCommitTransaction(dataset_.get()) == OGRERR_NONE);
    }

    void save() {
        CPLErrorReset();
        dataset_.reset();
        check(CPLGetLastErrorType() < CE_Failure);
        if (is_on_disk_) return;
        const spatial::GdalList names = memory_.list();
        check(names != nullptr);
        for (char** name = names.get(); *name != nullptr; ++name) {
            vsi_l_offset size = 0;
            const GByte* bytes = VSIGetMemFileBuffer(memory_.file(*name).c_str(), &size, 0);
            write_file(file_.parent_path() / to_path(*name),
                       {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)});
        }
    }

private:
    bool create(const std::string& path, Options& options) {
        GDALDriverH handle = GDALGetDriverByName(driver_.c_str());
        if (handle == nullptr) throw WriteError(tr("this build of GDAL cannot write {}", driver_));
        CPLErrorReset();
        dataset_.reset(GDALCreate(handle, path.c_str(), 0, 0, 0, GDT_Unknown, options.data()));
        return dataset_ != nullptr;
    }

    bool create_on_disk(Options& options) {
        // The file is flushed once, when it is put in place, and thrown away if it is not whole.
        const spatial::GdalSetting no_flushing("OGR_SQLITE_SYNCHRONOUS", "OFF");
        const spatial::GdalSetting no_journal_file("OGR_SQLITE_JOURNAL", "MEMORY");
        std::error_code ignored;
        fs::remove(file_, ignored);
        return create(to_utf8(absolute_path(file_)), options);
    }

    bool is_shapefile() const { return driver_ == "ESRI Shapefile"; }

    void check(bool success) const {
        if (success) return;
        const std::string cause = spatial::take_gdal_message();
        // After a full disk SQLite may only speak of missing tables, so a plain write is asked too.
        constexpr std::size_t further_bytes = 1 << 20;
        if (is_on_disk_) write_file(file_, std::string(file_size(file_) + further_bytes, ' '));
        throw WriteError(tr("cannot write {}: {}", to_utf8(file_.filename()), cause));
    }

    static void size_for_shapefile(OGRFieldDefnH field, const Layer& layer, std::size_t index) {
        if (OGR_Fld_GetType(field) == OFTDateTime) OGR_Fld_SetType(field, OFTString);
        if (OGR_Fld_GetType(field) == OFTReal) {
            OGR_Fld_SetWidth(field, 24);
            OGR_Fld_SetPrecision(field, 8);
        }
        if (OGR_Fld_GetType(field) != OFTString) return;
        std::size_t width = 1;
        for (const Feature& feature : layer.features) {
            width = std::max(width,
                             stored_text(feature.values[index], layer.fields[index].unit).size());
        }
        OGR_Fld_SetWidth(field, static_cast<int>(std::min(width, shapefile_text_bytes)));
    }

    /// KML and GPX layers come with fields of their own, so the index may not be the layer's.
    int add_field(OGRLayerH target, const Layer& layer, std::size_t index) const {
        constexpr OGRFieldType types[] = {OFTString, OFTInteger64, OFTReal, OFTDateTime};
        const std::string& name =
            is_shapefile() ? shapefile_name(layer.fields[index]) : layer.fields[index].name;
        const FieldType type = type_of(layer.fields[index].unit);
        OGRFeatureDefnH present = OGR_L_GetLayerDefn(target);
        if (const int own = OGR_FD_GetFieldIndex(present, name.c_str()); own >= 0) return own;
        const spatial::OgrField field(OGR_Fld_Create(name.c_str(), types[static_cast<int>(type)]));
        if (is_shapefile()) size_for_shapefile(field.get(), layer, index);
        check(OGR_L_CreateField(target, field.get(), 0) == OGRERR_NONE);
        return OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(target)) - 1;
    }

    void set_field(OGRFeatureH feature, int field, const Stored& value) const {
        if (const auto* whole = std::get_if<std::int64_t>(&value)) {
            OGR_F_SetFieldInteger64(feature, field, *whole);
        } else if (const auto* real = std::get_if<double>(&value)) {
            OGR_F_SetFieldDouble(feature, field, *real);
        } else if (const auto* text = std::get_if<std::string>(&value)) {
            const std::size_t most = is_shapefile() ? shapefile_text_bytes : text->size();
            OGR_F_SetFieldString(feature, field, std::string(cut_text(*text, most)).c_str());
        }
    }

    std::string driver_;
    fs::path file_;
    bool is_on_disk_ = false;
    MemoryFolder memory_;
    spatial::Dataset dataset_;
};

class GeoPackageWriter : public LayerWriter {
public:
    // A recent GDAL would write version 1.4, of which a colleague's older QGIS warns.
    explicit GeoPackageWriter(const fs::path& file) : draft_("GPKG", file, {"VERSION=1.2"}) {}

    void write(const Layer& layer) override {
        draft_.add(layer);
        if (layer.style.empty()) return;
        const char* geometry = layer.shape == Shape::none ? "" : "geom";
        styles_.features.push_back({{},
                                    {"", "", layer.name, geometry, layer.name, layer.style, "", 1,
                                     "", "", no_value, no_value}});
    }

    void finish() override {
        if (!styles_.features.empty()) draft_.add(styles_, {"FID=id"});
        draft_.save();
    }

private:
    Draft draft_;
    /// Where QGIS looks for each layer's default style.
    Layer styles_{"layer_styles",
                  Shape::none,
                  {{"f_table_catalog"},
                   {"f_table_schema"},
                   {"f_table_name"},
                   {"f_geometry_column"},
                   {"styleName"},
                   {"styleQML"},
                   {"styleSLD"},
                   {"useAsDefault", Unit::whole},
                   {"description"},
                   {"owner"},
                   {"ui"},
                   {"update_time", Unit::date_time}}};
};

/// KML draws the field `label` as a feature's name, and keeps the others as its data.
Layer labelled(Layer layer) {
    // GDAL and QGIS show the data of this field, even if empty, in place of that name.
    const auto name = std::ranges::find(layer.fields, "name", &Field::name);
    if (name != layer.fields.end()) {
        const std::ptrdiff_t index = name - layer.fields.begin();
        layer.fields.push_back({"own_name"});
        for (Feature& feature : layer.features) {
            const Value own = feature.values[index];
            if (feature.label.empty()) feature.label = own.text.value_or("");
            feature.values[index] = Value(feature.label);
            feature.values.push_back(own);
        }
    }
    // It has no type for a date.
    for (std::size_t index = 0; index < layer.fields.size(); ++index) {
        Unit& unit = layer.fields[index].unit;
        if (unit != Unit::date_time) continue;
        for (Feature& feature : layer.features) {
            Value& value = feature.values[index];
            if (std::isfinite(value.number)) value = stored_text(value, unit);
        }
        unit = Unit::text;
    }
    const bool has_label = std::ranges::count(layer.fields, "label", &Field::name) > 0;
    if (has_label) return layer;
    layer.fields.push_back({"label"});
    for (Feature& feature : layer.features) feature.values.emplace_back(feature.label);
    return layer;
}

class KmlWriter : public LayerWriter {
public:
    explicit KmlWriter(const fs::path& file) : draft_("KML", file, {"NameField=label"}) {}

    void write(const Layer& layer) override {
        if (layer.shape != Shape::none) draft_.add(labelled(layer));
    }
    void finish() override { draft_.save(); }

private:
    Draft draft_;
};

/// GPX has no free fields, so they are spelled out in the description.
std::string gpx_description(const Layer& layer, const Feature& feature) {
    std::string description;
    for (std::size_t index = 0; index < layer.fields.size(); ++index) {
        const std::string text = stored_text(feature.values[index], layer.fields[index].unit);
        if (text.empty()) continue;
        description += fmt::format("{}{}: {}", description.empty() ? "" : "; ",
                                   layer.fields[index].name, text);
    }
    return description;
}

class GpxWriter : public LayerWriter {
public:
    explicit GpxWriter(fs::path file) : file_(std::move(file)) {}

    void write(const Layer& layer) override {
        if (layer.shape != Shape::point && layer.shape != Shape::line) return;
        has_layer_ = true;
        for (const Feature& feature : layer.features) {
            if (feature.geometry.empty()) continue;
            (layer.shape == Shape::point ? waypoints_ : tracks_)
                .features.push_back(
                    {feature.geometry, {feature.label, gpx_description(layer, feature)}});
        }
    }

    void finish() override {
        if (!has_layer_) {
            throw DataError(tr("{}: GPX holds only points and lines; choose another format",
                               to_utf8(file_.filename())));
        }
        Draft draft("GPX", file_);
        draft.add(waypoints_);
        draft.add(tracks_, {"FORCE_GPX_TRACK=YES"});
        draft.save();
    }

private:
    fs::path file_;
    bool has_layer_ = false;
    Layer waypoints_{"waypoints", Shape::point, {{"name"}, {"desc"}}};
    Layer tracks_{"tracks", Shape::line, {{"name"}, {"desc"}}};
};

}  // namespace

void write_shapefile(const Layer& layer, const fs::path& file) {
    for (const Field& field : layer.fields) {
        if (shapefile_name(field).size() <= shapefile_name_bytes) continue;
        throw DataError(tr(
            "the field name '{}' is too long for a Shapefile; shorten it or choose another format",
            field.name));
    }
    Draft draft("ESRI Shapefile", file);
    draft.add(layer, {"ENCODING=UTF-8"});
    draft.save();
}

std::unique_ptr<LayerWriter> start_geopackage(const fs::path& file) {
    return std::make_unique<GeoPackageWriter>(file);
}

std::unique_ptr<LayerWriter> start_kml(const fs::path& file) {
    return std::make_unique<KmlWriter>(file);
}

std::unique_ptr<LayerWriter> start_gpx(const fs::path& file) {
    return std::make_unique<GpxWriter>(file);
}

}  // namespace rahyab::output
