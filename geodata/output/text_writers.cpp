// Writes GeoJSON and CSV. GDAL's drivers would turn a name such as "[1]" into a JSON array and
// leave one such as "=1+1" for a spreadsheet to run.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "geodata/base/text.hpp"
#include "geodata/output/output.hpp"
#include "geodata/output/writers.hpp"

namespace rahyab::output {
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

/// RFC 7946 wants outer rings counterclockwise and holes clockwise.
Geometry wound_for_geojson(Geometry geometry) {
    for (Polygon& polygon : geometry.polygons) {
        for (Line& ring : polygon) {
            double area = 0;
            for (std::size_t end = 1; end < ring.size(); ++end) {
                area += (ring[end - 1].lon - ring[end].lon) *
                        (ring[end - 1].lat + ring[end].lat - 2 * ring[0].lat);
            }
            if ((area > 0) != (&ring == polygon.data())) std::ranges::reverse(ring);
        }
    }
    return geometry;
}

std::string type_name(Shape shape, bool multi) {
    constexpr std::string_view names[] = {"", "Point", "LineString", "Polygon"};
    return fmt::format("{}{}", multi ? "Multi" : "", names[static_cast<int>(shape)]);
}

std::string json_value(const Value& value, Unit unit) {
    const Stored kept = stored(value, unit);
    if (const auto* text = std::get_if<std::string>(&kept)) return json_string(*text);
    if (std::holds_alternative<std::monostate>(kept)) return "null";
    const std::string text = stored_text(value, unit);
    // Readers take a field's type from its values, so a real must look like one.
    const bool looks_whole = text.find_first_of(".e") == std::string::npos;
    return std::holds_alternative<double>(kept) && looks_whole ? text + ".0" : text;
}

std::string csv_line(const std::vector<std::string>& cells, std::string_view line_end) {
    return fmt::format("{}{}", fmt::join(cells, ","), line_end);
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

/// The layer's own fields, and then those that hold its geometry.
std::string csv_header(const Layer& layer, bool as_types, std::string_view line_end) {
    constexpr const char* type_names[] = {"String", "Integer64", "Real", "DateTime"};
    std::vector<std::string> cells;
    cells.reserve(layer.fields.size());
    for (const Field& field : layer.fields) {
        cells.push_back(as_types ? type_names[static_cast<int>(type_of(field.unit))]
                                 : csv_cell(field.name));
    }
    const CsvGeometry geometry = csv_geometry_of(layer);
    if (geometry == CsvGeometry::wkt) cells.emplace_back("WKT");
    if (geometry == CsvGeometry::lon_lat)
        cells.emplace_back(as_types ? "CoordX,CoordY" : "lon,lat");
    return csv_line(cells, line_end);
}

}  // namespace

std::string json_string(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string geojson_text(const Layer& layer) {
    const bool multi = is_multipart(layer);
    const std::string type = type_name(layer.shape, multi);
    std::string out =
        R"({"type":"FeatureCollection","name":)" + json_string(layer.name) + R"(,"features":[)";
    std::vector<std::string> keys;
    keys.reserve(layer.fields.size());
    for (const Field& field : layer.fields) {
        keys.push_back((keys.empty() ? "" : ",") + json_string(field.name) + ':');
    }
    for (const Feature& feature : layer.features) {
        out += &feature == layer.features.data() ? "\n" : ",\n";
        out += R"({"type":"Feature","properties":{)";
        for (std::size_t index = 0; index < layer.fields.size(); ++index) {
            out += keys[index] + json_value(feature.values[index], layer.fields[index].unit);
        }
        const std::string points =
            coordinates_of(wound_for_geojson(feature.geometry), layer.shape, multi, json_notation);
        out += R"(},"geometry":)";
        out += points.empty() ? "null"
                              : fmt::format(R"({{"type":"{}","coordinates":{}}})", type, points);
        out += '}';
    }
    return out + "\n]}\n";
}

std::string csv_text(const Layer& layer, std::string_view line_end) {
    constexpr Notation two_cells{"", "", "", ",", ""};
    const CsvGeometry geometry = csv_geometry_of(layer);
    const bool multi = is_multipart(layer);
    std::string type = type_name(layer.shape, multi);
    for (char& letter : type) letter = static_cast<char>(letter & ~0x20);  // WKT is in capitals.

    std::string out = csv_header(layer, false, line_end);
    for (const Feature& feature : layer.features) {
        std::vector<std::string> cells;
        for (std::size_t index = 0; index < layer.fields.size(); ++index) {
            const Value& value = feature.values[index];
            const std::string text = stored_text(value, layer.fields[index].unit);
            cells.push_back(std::isfinite(value.number) ? text : csv_cell(text));
        }
        if (geometry != CsvGeometry::none) {
            const bool wkt = geometry == CsvGeometry::wkt;
            std::string points = coordinates_of(feature.geometry, layer.shape, multi,
                                                wkt ? wkt_notation : two_cells);
            if (wkt && !points.empty()) points = fmt::format("\"{} {}\"", type, points);
            cells.push_back(!wkt && points.empty() ? "," : points);
        }
        out += csv_line(cells, line_end);
    }
    return out;
}

void write_csv(const Layer& layer, const std::filesystem::path& file) {
    // By the .csvt QGIS keeps 007 as text, and without the mark Excel garbles Persian.
    write_file(std::filesystem::path(file).replace_extension(".csvt"),
               csv_header(layer, true, "\r\n"));
    write_file(file, "\xef\xbb\xbf" + csv_text(layer, "\r\n"));
}

}  // namespace rahyab::output
