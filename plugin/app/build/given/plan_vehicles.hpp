// Which of today's vehicles each name in a plan stands for.
#pragma once

#include "plugin/app/build/given/plan_table.hpp"
#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// A type for each vehicle of a plan to be scored. It may use more vehicles than there are. One of
/// an unknown kind is a fault of the table.
std::vector<int> types_to_score(PlanTable& plan, const std::vector<ListedVehicle>& vehicles,
                                const Job& job);

/// For each vehicle of an earlier plan a type of its own, or else dispatch::missing_vehicle.
std::vector<int> types_to_keep(PlanTable& plan, const std::vector<ListedVehicle>& vehicles,
                               Job& job);

}  // namespace rahyab::build
