// The limits of a run, for methods that also have a stopping rule of their own.
#pragma once

#include <chrono>

#include "routing/search/drivers/search.hpp"

namespace rahyab::search {

class Limits {
public:
    explicit Limits(const search::Options& options) : options_(options) {}

    /// Whether the time is over or the user has asked to stop.
    bool are_reached() const;

    /// Whether the user has asked to stop, or the time is over by more than a tenth and a second.
    bool are_overrun() const;

    /// Counts a generation, a round or a temperature, and says whether it may be run.
    bool next_round(double best_objective, int unserved);

    /// Says so if the clock has ended the run within its first few rounds.
    void report_if_cut_short(double best_objective, int unserved) const;

    /// For exact methods, which have nothing to offer before they finish: throws if are_reached().
    void require_time() const;

private:
    double seconds() const;

    const search::Options& options_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    std::int64_t rounds_ = 0;
};

}  // namespace rahyab::search
