// The school bus instances of Schittekat et al.: every student rides, and only driving costs.
#pragma once

#include "routing/instances/instance.hpp"
#include "routing/model/school.hpp"

namespace rahyab::instances {

/// The format has no keywords: it opens with a line of five numbers.
bool is_school(std::string_view text);
model::SchoolProblem read_school(std::string_view text, const std::string& name);

/// Buses of one size that drive in straight lines from and to the school, which is the first of
/// `sites`; the others are stops that cost nothing to open.
model::SchoolProblem plane_school_problem(const std::vector<model::Point>& sites,
                                          const std::vector<model::Point>& homes, int buses,
                                          int seats, double longest_walk);

/// The "Route" and "Student" lines.
std::string school_lines(const model::SchoolPlan& plan);

}  // namespace rahyab::instances
