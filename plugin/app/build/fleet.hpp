// Puts a scenario's vehicles and sites onto the streets.
#pragma once

#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// A job that lacks only its work. Throws InputError for a site that is far from any street.
Job place_fleet(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                Warnings& warnings);

/// One for each vehicle type.
std::vector<const network::Graph*> graphs_of(const Job& job);

/// Notes how far the label lies from the street that it snapped to, and which that is.
void note_snap(const network::Snap& snap, const Job& job, scenario::Label& label);

}  // namespace rahyab::build
