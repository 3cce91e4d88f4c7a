// The first half of the exact method: one vehicle's cheapest day for every set of tasks.
#pragma once

#include <vector>

#include "routing/search/drivers/limits.hpp"

namespace rahyab::methods {

using search::Limits;

/// One bit for each task.
using TaskSet = unsigned;

/// Indexed by TaskSet. Gaps between repeat visits are not looked at.
struct BestDays {
    explicit BestDays(std::size_t tasks)
        : costs(std::size_t{1} << tasks, model::never), routes(costs.size()) {}

    std::vector<double> costs;  ///< `never` where the set cannot be served.
    std::vector<model::Route> routes;
};

/// Whether what is left of a day depends only on the place, the time and the load, so that
/// days_by_labels() can drop the beginnings that are no better in any of them.
bool suits_labels(const model::Problem& problem, int index);
BestDays days_by_labels(const model::Problem& problem, int type, const Limits& limits);

/// Has the evaluator judge every order, direction and way of cutting trips.
BestDays days_by_enumeration(const model::Problem& problem, int type, const Limits& limits);

/// Every way to leave at the start, to call between trips, or to finish the day.
std::vector<model::Call> start_calls(const model::Problem& problem, const model::VehicleType& type);
std::vector<model::Call> transfer_calls(const model::Problem& problem,
                                        const model::VehicleType& type);
std::vector<std::vector<model::Call>> endings(const model::Problem& problem,
                                              const model::VehicleType& type);

/// Whether the vehicle may have to wait, and the length of its day is priced or limited.
bool minds_waiting(const model::Problem& problem, const model::VehicleType& type);

[[noreturn]] void refuse_as_too_large(const std::string& why);

}  // namespace rahyab::methods
