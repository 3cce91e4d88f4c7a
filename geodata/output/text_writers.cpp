// Writes GeoJSON and CSV. GDAL's drivers would turn a name such as "[1]" into a JSON array and
// leave one such as "=1+1" for a spreadsheet to run.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "geodata/base/text.hpp"
#include "geodata/output/output.hpp"
#include "geodata/output/writers.hpp"

namespace rahyab::geodata {
namespace {

/// About a centimetre, and all that OpenStreetMap stores.
constexpr int coordinate_decimals = 7;

void add_coordinate(std::string& out, double degrees) {
    char digits[32];
    const auto written = std::to_chars(std::begin(digits), std::end(digits), degrees,
                                       std::chars_format::fixed, coordinate_decimals);
    if (written.ec != std::errc{}) throw std::logic_error("a coordinate is not in degrees");
    out.append(std::begin(digits), written.ptr);
}

/// GeoJSON and WKT nest coordinates alike and differ only in punctuation.
struct Notation {
    std::string_view open, close, point_open, point_between, point_close;
};

constexpr Notation json_notation{"[", "]", "[", ",", "]"};
constexpr Notation wkt_notation{"(", ")", "", " ", ""};

void add_nested(std::string& out, LonLat point, const Notation& notation) {
    out += notation.point_open;
    add_coordinate(out, point.lon);
    out += notation.point_between;
    add_coordinate(out, point.lat);
    out += notation.point_close;
}

template <typename Part>
void add_nested(std::string& out, const std::vector<Part>& parts, const Notation& notation) {
    out += notation.open;
    for (const Part& part : parts) {
        if (&part != parts.data()) out += ',';
        add_nested(out, part, notation);
    }
    out += notation.close;
}

/// Empty for a feature without geometry.
std::string coordinates_of(const Geometry& geometry, Shape shape, bool multi,
                           const Notation& notation) {
    std::string out;
    const auto add = [&](const auto& parts) {
        if (parts.empty()) return;
        multi ? add_nested(out, parts, notation) : add_nested(out, parts.front(), notation);
    };
    if (shape == Shape::point) add(geometry.points);
    if (shape == Shape::line) add(geometry.lines);
    if (shape == Shape::polygon) add(geometry.polygons);
    return out;
}

std::string type_name(Shape shape, bool multi) {
    constexpr std::string_view names[] = {"", "Point", "LineString", "Polygon"};
    return fmt::format("{}{}", multi ? "Multi" : "", names[static_cast<int>(shape)]);
}

std::string json_string(std::string_view text) {
    std::string out = "\"";
    for (const char byte : text) {
        if (static_cast<unsigned char>(byte) < ' ') {
            out += fmt::format("\\u{:04x}", static_cast<int>(byte));
            continue;
        }
        if (byte == '"' || byte == '\\') out += '\\';
        out += byte;
    }
    return out + '"';
}

bool is_number(const Value& value, FieldType type) {
    return (type == FieldType::integer || type == FieldType::real) &&
           !std::holds_alternative<std::string>(value);
}

std::string json_value(const Value& value, FieldType type) {
    if (is_null(value)) return "null";
    const std::string text = to_text(value);
    if (!is_number(value, type)) return json_string(text);
    // Readers take a field's type from its values, so a real must look like one.
    const bool looks_whole = text.find_first_of(".e") == std::string::npos;
    return type == FieldType::real && looks_whole ? text + ".0" : text;
}

void add_csv_line(std::string& out, const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) {
        if (&cell != cells.data()) out += ',';
        out += cell;
    }
    out += "\r\n";
}

/// Points go into lon and lat columns, other geometry into one of WKT.
enum class CsvGeometry { none, lon_lat, wkt };

CsvGeometry csv_geometry_of(const Layer& layer) {
    const bool has_lon = std::ranges::count(layer.fields, "lon", &Field::name) > 0;
    if (layer.shape == Shape::none || (layer.shape == Shape::point && has_lon)) {
        return CsvGeometry::none;
    }
    return layer.shape == Shape::point && !is_multipart(layer) ? CsvGeometry::lon_lat
                                                               : CsvGeometry::wkt;
}

/// Writes the .csvt, by which QGIS keeps 007 as text, and returns the header.
std::vector<std::string> write_csv_types(const Layer& layer, CsvGeometry geometry,
                                         std::filesystem::path file) {
    constexpr std::string_view type_names[] = {"String", "Integer64", "Real", "DateTime"};
    std::vector<std::string> names;
    std::vector<std::string> types;
    const auto add = [&](std::string_view name, std::string_view type) {
        names.push_back(csv_cell(name));
        types.emplace_back(type);
    };
    for (const Field& field : layer.fields)
        add(field.name, type_names[static_cast<int>(field.type)]);
    if (geometry == CsvGeometry::wkt) add("WKT", "WKT");
    if (geometry == CsvGeometry::lon_lat) {
        add("lon", "CoordX");
        add("lat", "CoordY");
    }
    std::string line;
    add_csv_line(line, types);
    write_file(file.replace_extension(".csvt"), line);
    return names;
}

}  // namespace

void write_geojson(const Layer& layer, const std::filesystem::path& file) {
    const bool multi = is_multipart(layer);
    const std::string type = type_name(layer.shape, multi);
    std::string out =
        R"({"type":"FeatureCollection","name":)" + json_string(layer.name) + R"(,"features":[)";
    for (const Feature& feature : layer.features) {
        out += &feature == layer.features.data() ? "\n" : ",\n";
        out += R"({"type":"Feature","properties":{)";
        for (std::size_t index = 0; index < layer.fields.size(); ++index) {
            if (index > 0) out += ',';
            out += json_string(layer.fields[index].name) + ':';
            out += json_value(feature.values[index], layer.fields[index].type);
        }
        const std::string points =
            coordinates_of(feature.geometry, layer.shape, multi, json_notation);
        out += R"(},"geometry":)";
        out += points.empty() ? "null"
                              : fmt::format(R"({{"type":"{}","coordinates":{}}})", type, points);
        out += '}';
    }
    out += "\n]}\n";
    write_file(file, out);
}

void write_csv(const Layer& layer, const std::filesystem::path& file) {
    constexpr Notation two_cells{"", "", "", ",", ""};
    const CsvGeometry geometry = csv_geometry_of(layer);
    const bool multi = is_multipart(layer);
    std::string type = type_name(layer.shape, multi);
    for (char& letter : type) letter = static_cast<char>(letter & ~0x20);  // WKT is in capitals.

    std::string out = "\xef\xbb\xbf";  // Without this mark Excel garbles Persian.
    add_csv_line(out, write_csv_types(layer, geometry, file));
    for (const Feature& feature : layer.features) {
        std::vector<std::string> cells;
        for (std::size_t index = 0; index < layer.fields.size(); ++index) {
            const Value& value = feature.values[index];
            const std::string text = to_text(value);
            cells.push_back(is_number(value, layer.fields[index].type) ? text : csv_cell(text));
        }
        if (geometry != CsvGeometry::none) {
            const bool wkt = geometry == CsvGeometry::wkt;
            std::string points = coordinates_of(feature.geometry, layer.shape, multi,
                                                wkt ? wkt_notation : two_cells);
            if (wkt && !points.empty()) points = fmt::format("\"{} {}\"", type, points);
            cells.push_back(!wkt && points.empty() ? "," : points);
        }
        add_csv_line(out, cells);
    }
    write_file(file, out);
}

}  // namespace rahyab::geodata
