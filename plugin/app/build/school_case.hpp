// A school scenario on the streets: the problem to solve, beside the user's names for its parts.
#pragma once

#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/school_input.hpp"
#include "routing/model/school.hpp"

namespace rahyab::app {

struct SchoolCase {
    Fleet fleet;
    model::SchoolProblem problem;
    Homes homes;
    std::vector<Label> stops;  ///< One for each candidate that somebody can walk to.
};

SchoolCase prepare_school(const Scenario& scenario, const SharedNetwork& network, int threads,
                          Warnings& warnings);

/// The walking network around these stops.
network::Walks walks_to(const SharedNetwork& network, const std::vector<Label>& stops);

}  // namespace rahyab::app
