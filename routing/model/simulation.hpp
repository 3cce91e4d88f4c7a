// The measuring half of the evaluator: one route's times, loads and costs, with no rule checked.
#pragma once

#include "routing/model/evaluator.hpp"

namespace rahyab::model {

RouteResult simulate(const Problem& problem, const Route& route);

/// When service at the call may start.
Hours window_of(const Problem& problem, const VehicleType& type, const Call& call);

/// How far some points lie from their centre: their number times their RMS radius.
struct Spread {
    int count = 0;
    double sum_x = 0;
    double sum_y = 0;
    double sum_of_squares = 0;

    Spread with(Point point) const;
    Spread operator+(const Spread& other) const;
    Point centre() const { return {sum_x / count, sum_y / count}; }
    double kilometres() const;
};

/// What Preferences adds for one vehicle's day.
double preference_penalty(const Preferences& preferences, double seconds, const Spread& spread);

}  // namespace rahyab::model
