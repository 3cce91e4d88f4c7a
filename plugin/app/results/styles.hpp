// The QGIS styles of a plan's layers.
#pragma once

#include "geodata/output/styles.hpp"
#include "plugin/app/solve/outcome.hpp"

namespace rahyab::results {

/// For unserved work and broken rules alone.
constexpr const char* alarm_red = "#d7191c";

/// For a territory that is not one vehicle's.
constexpr const char* shared_grey = "#9aa0a6";

/// One for each name: the colour that it was given, or else one that no other vehicle had.
Names kept_colours(const Names& vehicles, const std::map<std::string, std::string>& given);

/// One for each route.
std::vector<output::Category> vehicle_categories(const solve::Outcome& outcome);

std::string legs_style(const std::vector<output::Category>& vehicles);
std::string visits_style(const std::vector<output::Category>& vehicles);
std::string territories_style(std::vector<output::Category> vehicles);
std::string links_style();
std::string unserved_style();
std::string broken_style();

}  // namespace rahyab::results
