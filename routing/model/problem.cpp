#include "routing/model/problem.hpp"

#include <algorithm>

namespace rahyab::model {

bool may_serve(const Task& task, int vehicle_type) {
    return task.vehicle_types.empty() ||
           std::ranges::find(task.vehicle_types, vehicle_type) != task.vehicle_types.end();
}

bool unloads_after_last_trip(const Problem& problem, const VehicleType& type) {
    return problem.flow == Flow::collection && !type.transfer_sites.empty();
}

}  // namespace rahyab::model
