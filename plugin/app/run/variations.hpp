// The runs that --vary asks for, and the table that sets them side by side.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/results.hpp"
#include "plugin/app/scenario/sections/root.hpp"

namespace rahyab::run {

/// The changes to the scenario for one run.
using Variant = std::vector<scenario::Override>;

/// Every combination of the values in some KEY=a,b,c.
std::vector<Variant> list_variants(const std::vector<std::string>& variations);

/// Such as "vehicles.count=3", with only letters that every file system takes.
std::string folder_name(const Variant& variant);

/// Adds a row, and a field for each figure that no earlier row has.
void add_variant_row(const Variant& variant, const results::Results& results, output::Layer& table);

}  // namespace rahyab::run
