#include "geodata/output/styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "geodata/base/text.hpp"

namespace rahyab::output {
namespace {

using SymbolOptions = std::vector<std::pair<const char*, std::string>>;

/// QGIS reads a colour as "red,green,blue,alpha".
std::string channels(const std::string& colour, int alpha = 255) {
    const auto value = std::stoul(colour.substr(1), nullptr, 16);
    return fmt::format("{},{},{},{}", value >> 16U, (value >> 8U) & 255U, value & 255U, alpha);
}

std::string millimetres(double size) {
    return fmt::format("{:.2f}", size);
}

std::string symbol_layer(const char* kind, const SymbolOptions& options,
                         const std::string& inner = {}) {
    std::string text = fmt::format(R"(<layer class="{}" enabled="1"><Option type="Map">)", kind);
    for (const auto& [name, value] : options) {
        text += fmt::format(R"(<Option name="{}" type="QString" value="{}"/>)", name, value);
    }
    return text + "</Option>" + inner + "</layer>";
}

std::string label_settings(const std::string& expression, const std::string& colour,
                           int widest_scale, const char* placement, const char* rendering) {
    return fmt::format(
        R"(<labeling type="simple"><settings><text-style fieldName="{}" isExpression="1" )"
        R"(fontSize="8" fontWeight="50" textColor="{}" textOpacity="1"><text-buffer bufferDraw="1" )"
        R"(bufferSize="0.7" bufferColor="255,255,255,255" bufferOpacity="1"/></text-style>)"
        R"(<text-format wrapChar="" autoWrapLength="40" useMaxLineLengthForAutoWrap="1"/>)"
        R"(<placement {}/>)"
        R"(<rendering drawLabels="1" scaleVisibility="1" scaleMin="0" scaleMax="{}" {}/>)"
        "</settings></labeling>\n",
        escape_markup(expression), channels(colour), placement, widest_scale, rendering);
}

std::string colour_of_hue(double turns, double lightness) {
    const auto channel = [&](double phase) {
        const double sector = std::fmod(phase + 12 * turns, 12);
        const double swing = std::clamp(std::min(sector - 3, 9 - sector), -1.0, 1.0);
        return std::lround(255 * lightness * (1 - 0.7 * swing));
    };
    return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(8), channel(4));
}

}  // namespace

namespace qml {

std::string symbol(const std::string& name, const char* type, const std::string& layers) {
    return fmt::format("<symbol name=\"{}\" type=\"{}\" alpha=\"1\">{}</symbol>\n", name, type,
                       layers);
}

std::string marker(const char* shape, const std::string& colour, double size_mm) {
    return symbol_layer("SimpleMarker", {{"name", shape},
                                         {"color", channels(colour)},
                                         {"size", millimetres(size_mm)},
                                         {"outline_color", channels("#ffffff")},
                                         {"outline_width", "0.2"}});
}

std::string line_symbol(const std::string& name, const std::string& colour, double width_mm,
                        Stroke stroke) {
    std::string layers =
        symbol_layer("SimpleLine", {{"line_color", channels(colour)},
                                    {"line_width", millimetres(width_mm)},
                                    {"line_style", stroke == Stroke::dashed ? "dash" : "solid"},
                                    {"capstyle", stroke == Stroke::dashed ? "flat" : "round"},
                                    {"joinstyle", "round"}});
    if (stroke == Stroke::arrowed) {
        const std::string arrow = symbol("@" + name + "@1", "marker",
                                         marker("filled_arrowhead", colour, 2.6 + 2 * width_mm));
        layers += symbol_layer("MarkerLine",
                               {{"interval", "22"},
                                {"offset_along_line", "6"},
                                {"placement", "interval"},
                                {"rotate", "1"}},
                               arrow);
    }
    return symbol(name, "line", layers);
}

std::string categorized(const std::string& field, const std::vector<Category>& categories,
                        const Drawing& draw) {
    std::string list;
    std::string symbols;
    for (std::size_t index = 0; index < categories.size(); ++index) {
        list += fmt::format("<category value=\"{}\" label=\"{}\" symbol=\"{}\" render=\"true\"/>\n",
                            escape_markup(categories[index].value),
                            escape_markup(categories[index].label), index);
        symbols += draw(std::to_string(index), categories[index]);
    }
    return fmt::format(
        "<renderer-v2 type=\"categorizedSymbol\" attr=\"{}\">\n<categories>\n{}</categories>\n"
        "<symbols>\n{}</symbols>\n</renderer-v2>\n",
        escape_markup(field), list, symbols);
}

std::string labels(const std::string& expression, const std::string& colour, int widest_scale) {
    return label_settings(expression, colour, widest_scale,
                          R"(placement="6" dist="0.4" offsetType="1" priority="5")", "");
}

std::string line_labels(const std::string& expression, const std::string& colour,
                        int widest_scale) {
    // Parallel to the line: curved text would part the letters of a Persian word.
    return label_settings(expression, colour, widest_scale,
                          R"(placement="2" placementFlags="10" dist="0.6" priority="2")",
                          R"(mergeLines="1" obstacle="0")");
}

std::string document(const std::string& renderer, const std::string& labeling,
                     const std::string& more) {
    return fmt::format(
        "<qgis version=\"3.22.0\" styleCategories=\"Symbology|Labeling|Temporal\" "
        "labelsEnabled=\"{}\">\n{}{}{}</qgis>\n",
        labeling.empty() ? 0 : 1, renderer, labeling, more);
}

}  // namespace qml

std::string series_colour(std::size_t index) {
    // No red: that is kept for unserved work.
    constexpr std::array<const char*, 10> first = {"#1f6fc5", "#e8820c", "#1a9850", "#8e44ad",
                                                   "#00a3b4", "#8c564b", "#d6499f", "#8a9a0b",
                                                   "#2c3e8f", "#5f6b73"};
    if (index < first.size()) return first[index];
    constexpr double golden_ratio = 0.618033988749895;
    const double spread = std::fmod(static_cast<double>(index) * golden_ratio, 1);
    return colour_of_hue(0.07 + 0.83 * spread, 0.32 + 0.08 * static_cast<double>(index % 3));
}

std::vector<Category> series_categories(const std::vector<std::string>& names) {
    std::vector<Category> categories;
    categories.reserve(names.size());
    for (const std::string& name : names) {
        categories.push_back({name, name, series_colour(categories.size())});
    }
    return categories;
}

std::string point_style(const std::string& field, const std::vector<Category>& categories,
                        double size_mm, const std::string& label_field) {
    const auto dot = [&](const std::string& name, const Category& category) {
        return qml::symbol(name, "marker", qml::marker("circle", category.colour, size_mm));
    };
    return qml::document(
        qml::categorized(field, categories, dot),
        label_field.empty() ? "" : qml::labels('"' + label_field + '"', qml::ink, 25'000));
}

std::string line_style(const std::string& field, const std::vector<Category>& categories,
                       double width_mm, Stroke stroke, const std::string& labeling) {
    return qml::document(qml::categorized(field, categories,
                                          [&](const std::string& name, const Category& category) {
                                              return qml::line_symbol(name, category.colour,
                                                                      width_mm, stroke);
                                          }),
                         labeling);
}

std::string area_style(const std::string& field, const std::vector<Category>& categories) {
    const auto fill = [](const std::string& name, const Category& category) {
        return qml::symbol(name, "fill",
                           symbol_layer("SimpleFill", {{"color", channels(category.colour, 110)},
                                                       {"outline_color", channels(category.colour)},
                                                       {"outline_width", "0.3"}}));
    };
    return qml::document(qml::categorized(field, categories, fill));
}

}  // namespace rahyab::output
