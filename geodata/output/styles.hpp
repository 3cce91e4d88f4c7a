// QGIS styles (QML text) for layers, and the parts from which others can be put together.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace rahyab::output {

/// The features whose field holds `value`. An empty value takes all that no other category does.
struct Category {
    std::string value;
    std::string label;
    std::string colour;  ///< "#rrggbb"
};

/// "#rrggbb" for a vehicle or a zone, by its index; neighbours in the list differ clearly.
std::string series_colour(std::size_t index);

/// One category for each name, in those colours.
std::vector<Category> series_categories(const std::vector<std::string>& names);

/// Dots coloured by `field`, with the text of `label_field` beside them unless that is empty.
std::string point_style(const std::string& field, const std::vector<Category>& categories,
                        double size_mm, const std::string& label_field = {});

enum class Stroke { solid, dashed, arrowed };

std::string line_style(const std::string& field, const std::vector<Category>& categories,
                       double width_mm, Stroke stroke, const std::string& labeling = {});

/// Half-transparent fills.
std::string area_style(const std::string& field, const std::vector<Category>& categories);

namespace qml {

constexpr const char* ink = "#202124";

/// One layer of a point's symbol.
std::string marker(const char* shape, const std::string& colour, double size_mm);
std::string symbol(const std::string& name, const char* type, const std::string& layers);
std::string line_symbol(const std::string& name, const std::string& colour, double width_mm,
                        Stroke stroke);

/// Makes a symbol of the given name.
using Drawing = std::function<std::string(const std::string& name, const Category&)>;

/// A renderer. `field` may be an expression.
std::string categorized(const std::string& field, const std::vector<Category>& categories,
                        const Drawing& draw);

/// Text beside points, shown from the scale 1:`widest_scale` inwards.
std::string labels(const std::string& expression, const std::string& colour, int widest_scale);

/// The same along lines, once for all that join and share their text.
std::string line_labels(const std::string& expression, const std::string& colour, int widest_scale);

std::string document(const std::string& renderer, const std::string& labeling = {},
                     const std::string& more = {});

}  // namespace qml

}  // namespace rahyab::output
