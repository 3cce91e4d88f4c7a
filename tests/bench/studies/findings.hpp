// The studies' findings about their models, measured with the default search or the exact method.
#pragma once

#include <vector>

#include "routing/model/problem.hpp"

namespace rahyab::studies {

/// Edges and trucks.
inline const std::vector<std::pair<int, int>> street_sizes{{8, 2},  {12, 2},  {18, 2}, {30, 3},
                                                           {60, 4}, {120, 6}, {300, 8}};

void print_best_credibility();
void print_fuel_saving(const std::vector<model::Problem>& plain_problems, double steepest);
void print_school_sensitivities();

}  // namespace rahyab::studies
