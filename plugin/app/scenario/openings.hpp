// Opening hours as users give them: clock times that hold on every day.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "routing/model/problem.hpp"

namespace rahyab::scenario {

/// A close before the open is on the next day.
struct Opening {
    std::optional<double> open;
    std::optional<double> close;

    /// It would be open for most of the day and night, and more likely has its ends swapped.
    bool looks_swapped() const;
};

/// Any of them will do. With none, it is always open.
using Openings = std::vector<Opening>;

/// The times within these shifts at which one of the openings holds. If there is none, the first
/// opening as it was given.
model::Hours hours_during(const Openings& openings, std::span<const model::Window> shifts);

/// The moment that a clock time means to the shift which it lets start earliest.
double earliest_meaning(double clock, std::span<const model::Window> shifts);

}  // namespace rahyab::scenario
