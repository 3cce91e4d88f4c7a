// How much of the fleet each weekday needs, and the price of days that need too much.
#pragma once

#include <array>
#include <optional>

#include "routing/dispatch/week/days/survey.hpp"

namespace rahyab::dispatch {

using ByWeekday = std::array<double, days_in_week>;

/// Vehicles that are fuller than this share of their hours are hard to plan for.
constexpr double nearly_full = 0.95;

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

    /// Corrects the estimated times by the vehicles that real routes fill, as fractions.
    void calibrate(const Workload& estimated, const ByWeekday& real_need);

    /// The vehicles that a weekday needs, as a fraction.
    double need(const Workload& load, int weekday) const;
    /// Those of the busiest day.
    double peak(const Workload& load) const;
    /// The same with one correction for all days, as that of a light day would mislead once it is
    /// full.
    double pooled_peak(const Workload& load) const;

    /// The days may be uneven, as long as each fits so many vehicles or stays within `least_peak`,
    /// which no choice of days can lower. Without a fleet they are to be as even as they can.
    void set_fleet(std::optional<int> vehicles, double least_peak = 0);
    std::optional<int> fleet() const { return fleet_; }

    /// In vehicle days.
    double price(const Workload& load) const;

private:
    std::vector<int> weekdays_;
    ByWeekday time_scale_{};
    double pooled_scale_ =
        1.03;  ///< At first for the way home, and the minutes that no plan can use.
    std::optional<int> fleet_;
    double most_need_ = 0;
};

}  // namespace rahyab::dispatch
