// The options that every planning command shares.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "plugin/cli/command.hpp"
#include "routing/methods/methods.hpp"

namespace rahyab::cli {

struct SearchFlags {
    std::optional<double> time_limit;
    std::optional<double> iterations;
    std::int64_t seed = 1;
    int threads = 0;
    std::string method = "default";
    std::vector<std::string> method_options;

    /// Appends --time-limit, --iterations, --seed, --threads, --method and --method-option.
    void add_to(std::vector<Option>& options);

    /// Checks the values and lets Ctrl-C stop the search. With neither limit given, `seconds` stays
    /// empty too, for the command to choose.
    search::Options search_options() const;
    methods::Method chosen_method() const { return methods::choose_method(method, method_options); }
};

}  // namespace rahyab::cli
