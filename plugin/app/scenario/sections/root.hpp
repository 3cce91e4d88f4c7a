// Reads a scenario file: its top level, and each of its sections in turn.
#pragma once

#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::scenario {

/// A dotted key and the value that replaces the file's.
struct Override {
    std::string key;
    std::string value;
};

Scenario read_scenario(const std::filesystem::path& file,
                       const std::vector<Override>& overrides = {});

/// As read_scenario, from the text that `file` would hold.
Scenario parse_scenario(std::string_view toml, const std::filesystem::path& file,
                        const std::vector<Override>& overrides = {});

}  // namespace rahyab::scenario
