// The options that every planning command shares.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "plugin/cli/command.hpp"
#include "routing/search/search.hpp"

namespace rahyab::cli {

struct SearchFlags {
    std::optional<double> time_limit;
    std::optional<double> iterations;
    std::int64_t seed = 1;
    int threads = 0;
    std::string method = "default";

    /// Appends --time-limit, --iterations, --seed, --threads and --method.
    void add_to(std::vector<Option>& options);

    /// Checks the values and lets Ctrl-C stop the search. With neither limit given, `seconds` stays
    /// empty too, for the command to choose.
    search::Options search_options() const;
};

}  // namespace rahyab::cli
