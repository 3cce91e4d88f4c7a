// Road distances and times between two tables of points, written as CSV.
#pragma once

#include <filesystem>
#include <vector>

#include "plugin/app/queries/context.hpp"

namespace rahyab::queries {

struct MatrixRequest {
    std::vector<tables::NamedPoint> from;
    std::vector<tables::NamedPoint> to;
    network::Measure minimise = network::Measure::time;
    bool paired = false;
    bool square = false;  ///< A row for each start and a column for each end, of what is minimised.
    bool straight = false;  ///< Adds the straight-line distance and the detour ratio.
    int threads = 0;
};

struct MatrixReport {
    std::size_t pairs = 0;
    std::size_t unreachable = 0;
};

/// A pair with no way has empty cells, and the long form then gets a column `reason`.
MatrixReport write_matrix(const QueryContext& context, const MatrixRequest& request,
                          const std::filesystem::path& file);

}  // namespace rahyab::queries
