// The fleet and the schools of a school scenario, in the model's terms.
#pragma once

#include "plugin/app/build/school/school_case.hpp"

namespace rahyab::build {

/// Makes the schools sites, after the depots, and each vehicle's day one of runs to or from them.
Job prepare_buses(scenario::Scenario scenario, const importer::SharedNetwork& network,
                  Warnings& warnings);

std::vector<model::Ride> school_rides(const scenario::Scenario& scenario);

/// Keeps only the timed rules of the map that matter at the candidates.
void focus_on_candidates(const SchoolCase& school, travel::StreetRoads& roads);

/// The cheapest way may be too slow for `max_ride_min` even on a direct run. If the quickest ways
/// would bring more students to school, the buses take those.
void hurry_if_needed(SchoolCase& school, const importer::SharedNetwork& network,
                     Warnings& warnings);

}  // namespace rahyab::build
