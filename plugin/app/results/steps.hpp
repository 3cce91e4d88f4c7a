// A vehicle's day as its driver follows it: one step for each street, with the work along it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

enum class Hand { none, left, right };

/// Where a visit lies on the day's line.
struct Halt {
    std::size_t arrival = 0;  ///< Points of DriverDay::line; they differ along a served street.
    std::size_t departure = 0;
    Hand hand = Hand::none;  ///< The side of the vehicle on which its work is.
    std::string street;
};

/// From a turn to the next one that a driver must be told, or else a call at a site or a break.
struct Step {
    /// Its metres run to the next step. Nothing for a site or a break, which is its one visit.
    std::optional<network::Direction> direction;
    std::size_t point = 0;  ///< Where it begins on DriverDay::line.
    int trip = 1;
    int first_visit = 0;
    int visit_count = 0;
    /// The parts of it that are served, in metres from its start.
    std::vector<std::pair<double, double>> served = {};
};

struct DriverDay {
    Line line;
    std::vector<Halt> halts;  ///< One for each visit.
    std::vector<Step> steps;
};

/// One for each route.
std::vector<DriverDay> driver_days(const solve::Outcome& outcome,
                                   const std::vector<TracedRoute>& routes);

/// "on the right"; empty for neither.
std::string hand_text(Hand hand);

/// Such as "6 bins on the right" or "collect all along"; empty for a step that is only driven.
std::string work_text(const Step& step, const DriverDay& day, const TracedRoute& route,
                      const scenario::Scenario& scenario);

/// A visit's windows, any wait, and its place among repeat visits; often empty.
std::string timing_text(const Visit& visit);

/// The plan's date, else its weekday, else nothing.
std::string day_text(const scenario::Scenario& scenario);

/// The usual dimensions in the user's language, and any other as the scenario names it.
std::string dimension_text(const std::string& dimension);

}  // namespace rahyab::results
