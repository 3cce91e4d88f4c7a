// Writes what the user gets: the layers, the tables, summary.json and the report.
#pragma once

#include <filesystem>
#include <vector>

#include "geodata/output/formats.hpp"
#include "plugin/app/results/results.hpp"

namespace rahyab::run {

/// From the values of --format, each of which may be a list with commas. None means GeoPackage.
std::vector<output::Format> parse_formats(const Names& names);

/// In each of the formats but GPX, which holds other layers.
void write_map_layers(const std::vector<output::Layer>& layers,
                      const std::vector<output::Format>& formats,
                      const std::filesystem::path& folder);

/// Writes every result file into `folder`, which is made if need be. It should lie in a
/// PendingOutput, so that a failure leaves earlier results as they were.
/// `layers`, if given, receives the map layers.
void write_results(const results::Results& results, const std::vector<output::Format>& formats,
                   const std::filesystem::path& folder, int threads,
                   std::vector<output::Layer>* layers = nullptr);

}  // namespace rahyab::run
