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
    /// The same, but never more than `steps`.
    Budget capped(std::int64_t steps) const;

    /// The share used after `steps`; 1 or more once it is spent or the search is to stop.
    double used(std::int64_t steps) const;
    bool is_stopped() const { return stop_ != nullptr && *stop_; }

private:
    Clock::time_point start_;
    std::optional<double> seconds_;
    std::optional<std::int64_t> steps_;
    const std::atomic<bool>* stop_;
};

}  // namespace rahyab::search
