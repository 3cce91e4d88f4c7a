// A public benchmark instance as a problem, and a plan for it in the CVRPLIB text form.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "routing/model/plan.hpp"

namespace rahyab::instances {

/// Each reader throws InputError, with the file's name and the line, for text that it cannot use.
struct Instance {
    model::Problem problem;
    /// How a task, a transfer or a break is written in a route.
    std::function<std::string(const model::Call&)> label;
    /// By type, the numbers of its vehicles in the file; empty where routes are simply counted.
    std::vector<std::vector<int>> vehicle_numbers = {};
};

/// The "Route #1: ..." lines.
std::string route_lines(const Instance& instance, const model::Plan& plan);
/// The closing "Cost ..." line.
std::string cost_line(double cost);

/// A problem with one depot at `depot` and one vehicle type that makes one trip, and no tasks yet.
model::Problem single_depot_problem(model::Place depot, model::Point point, double capacity,
                                    int vehicles);

}  // namespace rahyab::instances
