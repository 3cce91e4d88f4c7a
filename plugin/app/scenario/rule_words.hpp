// The words for a rule, which mean the same in a scenario key and in a table's cell.
#pragma once

#include <stdexcept>

#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::app {

/// Says what is wrong with a word; whoever catches it adds the place.
class BadWord : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

StopSide parse_side(std::string_view text);

/// True for "each_side", false for "once".
bool parse_serve(std::string_view text);

Weekdays parse_service_days(std::string_view text, const Scenario& scenario);

/// The indices of vehicle kinds, from their ids. Empty for "all".
std::vector<int> parse_vehicle_kinds(std::string_view text, const Scenario& scenario);

}  // namespace rahyab::app
