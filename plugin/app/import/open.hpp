// Opens a network file or imports an OSM extract, with what the user lays over it.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "routing/network/store/network.hpp"

namespace rahyab::importer {

using SharedNetwork = std::shared_ptr<const network::Network>;

/// Empty paths are not used. All but the area and the box also work on a network file.
struct NetworkOptions {
    std::vector<std::filesystem::path> dems;  ///< Where they overlap, the first one counts.
    std::filesystem::path zones;
    std::string zone_field;                 ///< When empty, `zone`, `name` or `id`.
    std::filesystem::path overrides;        ///< The user's own speeds and closed streets.
    std::filesystem::path later_overrides;  ///< Laid over those.
    std::filesystem::path area;             ///< Polygons that the extract is cut to.
    std::optional<BoundingBox> box;
    std::optional<network::DrivingSide> driving_side;

    bool operator==(const NetworkOptions&) const = default;
};

/// Tells the two kinds of file apart by their content. Shows progress and warnings.
SharedNetwork open_network(const std::filesystem::path& file, const NetworkOptions& options = {});

}  // namespace rahyab::importer
