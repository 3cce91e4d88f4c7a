// How much of the fleet each weekday needs, and the price of uneven days and of the busiest one.
#pragma once

#include <array>
#include <optional>

#include "routing/dispatch/week/survey.hpp"

namespace rahyab::dispatch {

using ByWeekday = std::array<double, days_in_week>;

/// What it costs to own a vehicle for a day, as a share of what a day of its work costs.
constexpr double owning_share = 1;

/// In vehicle days.
struct Workload {
    ByWeekday time{};
    ByWeekday room{};

    /// With a `sign` of -1 it takes the chore away.
    void add(const ChoreFacts& chore, Pattern pattern, double sign = 1);
    void add(const Workload& other, double sign = 1);
};

class Strain {
public:
    explicit Strain(const Week& week);

    /// Corrects the estimated times by those of real routes. Only from then on is it known where
    /// one more vehicle is needed.
    void calibrate(const Workload& estimated, const ByWeekday& real_time);

    /// The vehicles that a weekday needs, as a fraction.
    double need(const Workload& load, int weekday) const;

    /// In vehicle days.
    double price(const Workload& load) const;

private:
    std::vector<int> weekdays_;
    std::optional<ByWeekday> time_scale_;
};

}  // namespace rahyab::dispatch
