// A school scenario on the streets: the problem to solve, beside the user's names for its parts.
#pragma once

#include "plugin/app/build/job.hpp"
#include "plugin/app/scenario/sections/students.hpp"
#include "routing/model/school.hpp"

namespace rahyab::build {

struct SchoolCase {
    Job buses;  ///< Without work.
    model::SchoolProblem problem;
    scenario::Homes homes;
    std::vector<scenario::Label> stops;  ///< One for each candidate that somebody can walk to.
};

SchoolCase prepare_school(const scenario::Scenario& scenario,
                          const importer::SharedNetwork& network, int threads, Warnings& warnings);

/// The walking network around these stops.
network::Walks walks_to(const importer::SharedNetwork& network,
                        const std::vector<scenario::Label>& stops);

}  // namespace rahyab::build
