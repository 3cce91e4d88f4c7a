// Service days of the week, and clock times on a working day that may pass midnight.
#pragma once

#include <optional>
#include <vector>

#include "geodata/base/time.hpp"
#include "plugin/app/base/weekdays.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::scenario {

enum class Span {
    day,
    week,         ///< All work is due, with the most that gathers for one visit.
    day_of_week,  ///< The same for the work that may get this day.
};

struct Calendar {
    int day = 0;  ///< The weekday that is planned; of a week, its first working day.
    Weekdays days_off;
    Span span = Span::day;

    /// For how many days waste has gathered since the last service; 0 if none is due today.
    /// `per_week` is 0 for work that has all of `service_days`.
    int days_gathered(Weekdays service_days, int per_week = 0) const;

    /// The days that such work may get; none if it has no working day.
    std::vector<Weekdays> choices(Weekdays service_days, int per_week) const;
};

/// From the start of the first shift to the end of the last.
struct WorkingDay {
    double start = 0;
    double end = seconds_per_day;

    /// Moves the small hours of a night shift past 24:00. Nothing if it closes before it opens.
    std::optional<model::Window> window(std::optional<double> open,
                                        std::optional<double> close) const;
};

}  // namespace rahyab::scenario
