// Finds the vehicles behind the names in a user's plan or territories, which may be the user's own.
#pragma once

#include <set>

#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// Of the kinds that are not rows for single vehicles; also of those whose count is 0.
Names kind_ids(const scenario::Scenario& scenario);

/// The kind's index in Scenario::vehicles, if it is there.
std::optional<int> kind_named(std::string_view id, const scenario::Scenario& scenario);

/// The kind's own type, then those of the vehicles that are singled out of it.
std::vector<int> types_of_kind(int kind, const scenario::Scenario& scenario);

/// The type to which the user has given this name, or else that holds the vehicle of this name.
std::optional<int> type_holding(std::string_view name, const Job& job);

/// Of the vehicle that drives this one of the type's routes, counted from 0.
std::string route_vehicle_name(int type, int route, const Job& job);

/// As `single_out`, but it knows the user's own names too.
std::optional<int> single_out_named(std::string_view name, Job& job);

/// Gives the name to a vehicle of the kind whose type is not `taken`, and singles it out.
std::optional<int> name_free_vehicle(const std::string& name, int kind, const std::set<int>& taken,
                                     Job& job);

}  // namespace rahyab::build
