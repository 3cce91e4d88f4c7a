// Gives single vehicles a type of their own, so that work can be tied to them.
#pragma once

#include <optional>

#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// The type that has only the named vehicle, such as "compactor-2"; nothing if there is no such
/// vehicle today. The tasks that its kind may serve, it may too.
std::optional<int> single_out(std::string_view vehicle_name, Job& job);

/// Narrows each task to the single vehicles that its rules name. `others` are singled out too.
void tie_to_named_vehicles(Job& job, std::span<const scenario::VehicleNumber> others);

}  // namespace rahyab::build
