// Everything that planning hands over to be written.
#pragma once

#include "geodata/output/layer.hpp"
#include "plugin/app/solve/outcome.hpp"
#include "plugin/app/studies/comparisons.hpp"
#include "plugin/app/studies/credibility.hpp"
#include "plugin/app/studies/transfer_points.hpp"

namespace rahyab::results {

/// What the studies that a scenario asks for have found.
struct Findings {
    std::optional<studies::Uncertainty> uncertainty;
    std::vector<studies::Comparison> comparisons;
    std::vector<studies::TransferCandidate> transfer_candidates;  ///< Best first.
};

struct Results {
    solve::Outcome outcome;
    Findings findings;
    /// What a kind of planning adds, such as a school's students. They are written in every format
    /// after the usual layers, and drawn faintly on the report's map.
    std::vector<output::Layer> extra_layers;
    /// Tables of one row, each an object in summary.json and a list of figures for people.
    std::vector<output::Layer> groups;
    /// Tables for people only, after the groups.
    std::vector<output::Layer> lists;
};

}  // namespace rahyab::results
