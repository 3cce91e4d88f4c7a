// What `solve`, `evaluate` and `replan` do with a week: one set of layers, and a folder for each
// day.
#pragma once

#include "geodata/output/formats.hpp"
#include "plugin/app/results/results.hpp"
#include "plugin/app/run/run.hpp"

namespace rahyab::run {

struct Destination {
    std::vector<output::Format> formats;
    std::filesystem::path folder;
};

struct Written {
    results::Results results;  ///< Of a week, its sums.
    std::string table;         ///< For standard output.
};

/// Refuses a `start`.
Written solve_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                   const solve::SearchSettings& settings,
                   const std::optional<scenario::Source>& start, const Destination& to);

Written evaluate_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                      const scenario::Source& plan, const solve::SearchSettings& settings,
                      bool compare, const Destination& to);

Written replan_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                    const scenario::Source& plan, const Keeping& keeping,
                    const solve::SearchSettings& settings, const Destination& to);

}  // namespace rahyab::run
