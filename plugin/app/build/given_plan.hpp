// Reads a plan that the user brings: today's routes, or an edited `visits` layer.
#pragma once

#include "plugin/app/build/job.hpp"
#include "routing/kernel/gate/complete.hpp"

namespace rahyab::build {

struct GivenPlan {
    std::vector<kernel::Itinerary> itineraries;
    std::vector<std::string> vehicle_names;  ///< One for each itinerary.
};

/// The plan's file; for a folder of results, the file in it that holds the visits.
std::filesystem::path find_plan_file(const std::filesystem::path& path);

/// Without a layer, a GeoPackage's `visits` layer is read. All bad rows are listed in one error.
GivenPlan read_given_plan(const scenario::Source& source, const Job& job, Warnings& warnings);

}  // namespace rahyab::build
