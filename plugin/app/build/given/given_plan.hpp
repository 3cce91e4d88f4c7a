// Reads a plan that the user brings: today's routes to score, or an earlier plan to keep.
#pragma once

#include "plugin/app/build/given/day_reader.hpp"

namespace rahyab::build {

struct GivenPlan {
    Names vehicle_names;                         ///< One for each itinerary.
    std::map<std::string, std::string> colours;  ///< By vehicle, where the plan has any.
    std::vector<dispatch::EarlierDay> days;
};

/// A row without a `seq` goes to its best place. All bad rows are listed in one error.
GivenPlan read_given_plan(const scenario::Source& source, const Job& job, Warnings& warnings);

/// The scenario in which to score the plan: with the kinds whose count is 0, if it names one.
scenario::Scenario scenario_for(const scenario::Source& source, scenario::Scenario scenario);

struct EarlierPlan {
    std::vector<dispatch::EarlierDay> days;
    Names vehicle_names;  ///< One for each day.
    std::map<std::string, std::string> colours;
    std::vector<GoneWork> gone;
};

/// Gives each of the plan's vehicles that is there today a type of its own, under the plan's name.
EarlierPlan read_earlier_plan(const scenario::Source& source, const Names& locked, Job& job,
                              Warnings& warnings);

}  // namespace rahyab::build
