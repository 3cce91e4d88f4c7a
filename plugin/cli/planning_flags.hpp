// The options that `solve`, `evaluate` and `replan` share, and how they end.
#pragma once

#include "plugin/app/run/run.hpp"
#include "plugin/cli/search_flags.hpp"

namespace rahyab::cli {

struct PlanningFlags {
    run::RunRequest request;
    SearchFlags search;
    bool strict = false;
    std::vector<std::string> plan_columns;

    /// Appends the scenario, which is the first positional argument, and the options.
    void add_to(std::vector<Option>& options);
    /// The same, with a plan as the second.
    void add_with_plan_to(std::vector<Option>& options);

    /// The request with its search settings, whose clock starts now.
    run::RunRequest checked() const;

    /// Prints the closing table and returns the exit status.
    int finish(const run::RunResult& result) const;
};

}  // namespace rahyab::cli
