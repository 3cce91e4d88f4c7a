// Turns an outcome into what the user gets: layers, summary.json, the report, the closing table.
//
//     const auto formats = parse_formats(names);             // before the search
//     auto output = geodata::PendingOutput::folder(folder);  // likewise
//     write_results(outcome, {}, formats, output.path());
//     output.commit();
//     fmt::print("{}", closing_table(outcome, {}));
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "geodata/output/layer.hpp"
#include "plugin/app/build/outcome.hpp"

namespace rahyab::app {

struct SummaryTerm {
    std::string key;    ///< In summary.json, such as "walking_cost".
    std::string title;  ///< On the terminal and in the report, such as "Walking cost".
    double value = 0;
};

/// An object in summary.json, and a small table on the terminal and in the report.
struct SummaryGroup {
    std::string key;
    std::string title;
    std::vector<SummaryTerm> terms;
};

/// What a kind of planning adds to the usual results, such as a school plan's students and profit.
struct Extras {
    /// Written in every format after the usual layers, and drawn faintly on the report's map,
    /// each feature in its `colour`.
    std::vector<geodata::Layer> layers;
    std::vector<SummaryGroup> groups;
};

/// From the values of --format, each of which may be a list with commas. None means GeoPackage.
std::vector<geodata::Format> parse_formats(const std::vector<std::string>& names);

/// Writes every result file into `folder`, which is made if need be. It should lie in a
/// geodata::PendingOutput, so that a failure leaves earlier results as they were.
void write_results(const Outcome& outcome, const Extras& extras,
                   const std::vector<geodata::Format>& formats, const std::filesystem::path& folder,
                   int threads = 0);

/// Vehicles, trips, kilometres and hours, then the unserved work and each of the findings.
std::string closing_table(const Outcome& outcome, const Extras& extras);

}  // namespace rahyab::app
