// A vehicle's day as its driver follows it: one step for each street, with the work along it.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

/// Gives a route that has only its visits a line and steps, and the visits their places on them.
void lay_out(TracedRoute& route, const std::vector<VisitTraces>& traces,
             network::DrivingSide traffic);

/// "on the right"; empty for neither.
std::string hand_text(Hand hand);

/// Such as "6 bins on the right" or "collect all along"; empty for a step that is only driven.
std::string work_text(const Step& step, const TracedRoute& route,
                      const scenario::Scenario& scenario);

/// A visit's windows, any wait, and its place among repeat visits; often empty.
std::string timing_text(const Visit& visit);

/// The plan's date, else its weekday, else nothing.
std::string day_text(const scenario::Scenario& scenario);

/// The usual dimensions in the user's language, and any other as the scenario names it.
std::string dimension_text(const std::string& dimension);

}  // namespace rahyab::results
