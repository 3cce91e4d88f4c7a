// The QGIS styles of a plan's layers.
#pragma once

#include "geodata/output/styles.hpp"

namespace rahyab::results {

/// For unserved work and broken rules alone.
constexpr const char* alarm_red = "#d7191c";

std::string legs_style(const std::vector<output::Category>& vehicles);
std::string visits_style(const std::vector<output::Category>& vehicles);
std::string links_style();
std::string unserved_style();
std::string broken_style();

}  // namespace rahyab::results
