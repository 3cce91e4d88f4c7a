// Service days of the week, and clock times on a working day that may pass midnight.
#pragma once

#include <optional>

#include "geodata/base/time.hpp"
#include "plugin/app/base/weekdays.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::scenario {

struct Calendar {
    int day = 0;  ///< The weekday that is planned.
    Weekdays days_off;

    /// For how many days waste has gathered since the last service; 0 if none is due today.
    int days_gathered(Weekdays service_days) const;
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
