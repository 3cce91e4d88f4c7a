// What more a fleet would need to serve all of its work.
#pragma once

#include <optional>
#include <vector>

#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {

/// Either would do, as a plan has shown. A longer search may need less.
struct Shortfall {
    std::vector<int> more_vehicles;  ///< By type; empty if no plan was found that way.
    /// By which every shift and longest day would have to grow, in whole quarters of an hour.
    std::optional<double> more_seconds;
};

/// `missing` are the tasks that `plan` leaves out for lack of room. `options` limits all of the
/// searches together.
Shortfall find_shortfall(const model::Problem& problem, const model::Plan& plan,
                         const std::vector<int>& missing, const search::Options& options);

}  // namespace rahyab::dispatch
