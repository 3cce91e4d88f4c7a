// How long a search, or one stage of it, may run.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>

#include "routing/search/drivers/search.hpp"

namespace rahyab::search {

class Budget {
public:
    using Clock = std::chrono::steady_clock;

    /// The time counts from now.
    explicit Budget(const Options& options);

    /// The stretch between two shares of this budget, in time and in steps alike.
    Budget slice(double from, double to) const;
    /// A budget that starts now, ends no later than this one and has `share` of its length.
    Budget portion(double share) const;
    /// The same, but it may end later than this one; for short work that must not be skipped.
    Budget from_now(double share) const;
    /// As from_now(), but with `least_steps` where the share has fewer and the whole has as many.
    Budget from_now(double share, std::int64_t least_steps) const;
    /// The same, but never more than `steps`.
    Budget capped(std::int64_t steps) const;

    /// The share used after `steps`; 1 or more once it is spent or the search is to stop.
    double used(std::int64_t steps) const;
    /// Whether the clock, and not only a number of steps, can end it.
    bool has_clock() const { return seconds_.has_value(); }
    /// Whether the user has asked to stop, or the time is over by more than a tenth and a second.
    bool is_overrun() const;
    bool is_stopped() const { return stop_ != nullptr && *stop_; }

private:
    Clock::time_point start_;
    std::optional<double> seconds_;
    std::optional<std::int64_t> steps_;
    const std::atomic<bool>* stop_;
};

}  // namespace rahyab::search
