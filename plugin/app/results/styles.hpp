// QGIS styles (QML text) for the layers that Rahyab writes.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace rahyab::app {

/// For unserved work alone.
constexpr const char* alarm_red = "#d7191c";

/// The features whose field holds `value`. An empty value takes all that no other category does.
struct Category {
    std::string value;
    std::string label;
    std::string colour;  ///< "#rrggbb"
};

/// "#rrggbb" for the vehicle of Plan::routes[route]; neighbours in the list differ clearly.
std::string vehicle_colour(std::size_t route);

/// One category for each name, in the vehicles' colours.
std::vector<Category> vehicle_categories(const std::vector<std::string>& names);

/// Dots coloured by `field`, with the text of `label_field` beside them unless that is empty.
std::string point_style(const std::string& field, const std::vector<Category>& categories,
                        double size_mm, const std::string& label_field = {});

enum class Stroke { solid, dashed, arrowed };

std::string line_style(const std::string& field, const std::vector<Category>& categories,
                       double width_mm, Stroke stroke);

/// Half-transparent fills.
std::string area_style(const std::string& field, const std::vector<Category>& categories);

/// For the network layer: by the steepness of `slope_pct`, or by `zone`.
std::string slope_style();
std::string zone_style(const std::vector<std::string>& zones);

/// For the plan's own layers.
std::string legs_style(const std::vector<Category>& vehicles);
std::string visits_style(const std::vector<Category>& vehicles);
std::string unserved_style();

}  // namespace rahyab::app
