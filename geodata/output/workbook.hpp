// Tables for people as an Excel workbook.
#pragma once

#include <filesystem>
#include <span>

#include "geodata/output/layer.hpp"

namespace rahyab::output {

/// A sheet for each table, under its title and in the direction of the language. It has the fields
/// that have a title, in the units in which they are shown, as numbers and times that Excel can
/// sum. Throws WriteError.
void write_workbook(std::span<const Layer> tables, const std::filesystem::path& file);

}  // namespace rahyab::output
