// Writes an example: its scenario, and synthetic demand on the streets that it is given.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace rahyab::examples {

struct ExampleRequest {
    std::string name;               ///< A case study, or "town" for the sample town alone.
    std::filesystem::path network;  ///< Empty for the sample town.
    std::vector<std::filesystem::path> dems;
    std::optional<int> count;  ///< Of bins, customers or students; the district and fleet follow.
    std::optional<std::uint64_t> seed;
    std::filesystem::path folder;
};

/// Returns the names of the files written.
std::vector<std::string> write_example(const ExampleRequest& request);

}  // namespace rahyab::examples
