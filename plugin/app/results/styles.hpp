// The QGIS styles of a plan's layers.
#pragma once

#include "geodata/output/styles.hpp"
#include "plugin/app/solve/outcome.hpp"

namespace rahyab::results {

/// For unserved work and broken rules alone.
constexpr const char* alarm_red = "#d7191c";

/// One for each route. A vehicle keeps a given colour, and the others get ones that are still free.
std::vector<output::Category> vehicle_categories(const solve::Outcome& outcome);

std::string legs_style(const std::vector<output::Category>& vehicles);
std::string visits_style(const std::vector<output::Category>& vehicles);
std::string links_style();
std::string unserved_style();
std::string broken_style();

}  // namespace rahyab::results
