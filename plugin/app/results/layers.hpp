// A plan as map layers. docs/results.md lists their fields.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "geodata/output/layer.hpp"
#include "plugin/app/results/days.hpp"

namespace rahyab::app {

/// The fields that hold one dimension. They have ten bytes at most and clash with no other.
struct LoadFields {
    std::string amount;    ///< A trip's peak load, and a visit's own amount.
    std::string on_board;  ///< The load on leaving a visit.
};

std::vector<LoadFields> load_fields(const std::vector<std::string>& dimensions);

/// routes, legs, visits and unserved; also unserved_streets when a street is left out.
std::vector<geodata::Layer> plan_layers(const Outcome& outcome, const std::vector<Day>& days);

/// For a navigation device: the visits as waypoints, and one track for each day.
std::vector<geodata::Layer> navigation_layers(std::span<const Day> days);

}  // namespace rahyab::app
