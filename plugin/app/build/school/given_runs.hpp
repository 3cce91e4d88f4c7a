// Reads a school plan that the user brings: the buses' runs and, where it says so, who boards
// where.
#pragma once

#include "plugin/app/build/school/school_case.hpp"
#include "routing/school/days/day.hpp"

namespace rahyab::build {

struct GivenRuns {
    std::vector<school::BusDay> days;
    Names vehicle_names;             ///< One for each day.
    std::vector<int> stops;          ///< For each student, or model::no_stop.
    std::vector<double> departures;  ///< One for each day; 0 where the plan gives none.
};

/// A stop that nobody can use, or that is called at twice, is added to the problem for each call.
/// Students whom `layers` does not place get the best of the free seats.
GivenRuns read_given_runs(const scenario::Source& source, const SchoolLayers& layers,
                          SchoolCase& school, Warnings& warnings);

}  // namespace rahyab::build
