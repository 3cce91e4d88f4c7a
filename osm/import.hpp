// Turns an OpenStreetMap extract into a street network.
#pragma once

#include <filesystem>
#include <functional>

#include "routing/network/store/network.hpp"

namespace rahyab::osm {

struct ImportOptions {
    /// When given, only ways with a node that it takes are kept, each whole.
    std::function<bool(network::LonLat)> area = {};
    /// Told the share of the reading that is done.
    std::function<void(double)> progress = {};
};

/// Reads PBF, or XML that may be packed with gzip or bzip2, in any order and with any ids.
/// Throws InputError if the file is missing, empty, damaged or without streets.
network::Network import_extract(const std::filesystem::path& file,
                                const ImportOptions& options = {});

}  // namespace rahyab::osm
