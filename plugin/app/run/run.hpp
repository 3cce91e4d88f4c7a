// What `solve`, `evaluate` and `replan` do, from the scenario file to the written results.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "geodata/tables/table.hpp"
#include "plugin/app/solve/searcher.hpp"

namespace rahyab::run {

struct RunRequest {
    std::filesystem::path scenario;
    std::filesystem::path folder;
    std::vector<std::string> formats;
    std::filesystem::path plan;       ///< The user's own, or empty.
    std::filesystem::path overrides;  ///< Beside those of the scenario.
    std::string plan_layer;
    tables::Headings plan_columns;
    solve::SearchSettings search;
};

struct RunResult {
    std::string table;  ///< For standard output.
    /// No required work is unserved and no rule is broken.
    bool is_complete = true;
};

/// Each of `variations` is KEY=a,b,c. With any, every combination is planned into its own
/// subfolder.
RunResult run_solve(const RunRequest& request, const std::vector<std::string>& variations);

RunResult run_evaluate(const RunRequest& request, bool compare);

/// What `replan` is to leave as it was.
struct Keeping {
    std::string keep = "most";  ///< Or "order", or "vehicle".
    std::vector<std::string> locked;
};

RunResult run_replan(const RunRequest& request, const Keeping& keeping);

}  // namespace rahyab::run
