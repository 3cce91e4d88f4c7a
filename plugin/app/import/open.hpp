// Opens a network file or imports an OSM extract, with what the user lays over it.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "routing/network/store/network.hpp"
#include "routing/network/traffic/traffic.hpp"

namespace rahyab::app {

/// Empty paths are not used. All but the area and the box also work on a network file.
struct NetworkOptions {
    std::vector<std::filesystem::path> dems;  ///< Where they overlap, the first one counts.
    std::filesystem::path zones;
    std::string zone_field;           ///< When empty, `zone`, `name` or `id`.
    std::filesystem::path overrides;  ///< The user's own speeds and closed streets.
    std::filesystem::path area;       ///< Polygons that the extract is cut to.
    std::optional<BoundingBox> box;
    std::optional<network::DrivingSide> driving_side;
};

/// Tells the two kinds of file apart by their content. Shows progress and warnings.
std::shared_ptr<const network::Network> open_network(const std::filesystem::path& file,
                                                     const NetworkOptions& options = {});

/// Reads a table with the columns zone, class, profile, from, to, kmh, factor, max_kmh, min_kmh
/// and closed, any of which may be missing or empty.
network::Traffic read_traffic(const std::filesystem::path& file, const network::Network& network);

}  // namespace rahyab::app
