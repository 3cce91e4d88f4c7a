// The one answer to "which of two plans is better", for every method and every study.
#pragma once

#include <cmath>
#include <compare>
#include <vector>

#include "routing/model/evaluator.hpp"

namespace rahyab::model {

/// Less is better in each figure, and an earlier figure decides before any later one. Only ranks
/// for the same tasks can be compared.
struct Rank {
    /// The worth of the required tasks in no route, by falling priority.
    std::vector<std::int64_t> left_out;
    int idle_vehicles = 0;  ///< Counted only where every vehicle is to work.
    double objective = 0;

    /// Less for the plan that leaves less undone, whatever it costs.
    std::strong_ordering compare_work(const Rank& other) const {
        const std::strong_ordering order = left_out <=> other.left_out;
        return order != 0 ? order : idle_vehicles <=> other.idle_vehicles;
    }

    bool beats(const Rank& other) const {
        constexpr double rounding = 1e-10;
        const std::strong_ordering order = compare_work(other);
        if (order != 0) return order < 0;
        return objective + rounding * std::abs(objective) < other.objective;
    }
};

/// Where each task counts in Rank::left_out.
struct PriorityLevels {
    static constexpr int optional = -1;

    explicit PriorityLevels(const Problem& problem);

    /// Of a plan that leaves nothing out and costs nothing.
    Rank empty_rank() const { return {std::vector<std::int64_t>(count)}; }
    /// Counts a required task as left out, or with a `sign` of -1 as served again.
    void leave_out(int task, Rank& rank, int sign = 1) const {
        rank.left_out[of_task[task]] += sign * worth[task];
    }

    std::vector<int> of_task;
    std::vector<std::int64_t> worth;  ///< By task.
    double mean_worth = 1;
    bool is_weighted = false;  ///< Whether tasks differ in worth.
    int count = 0;
};

Rank rank_of(const Problem& problem, const Evaluation& evaluation);

}  // namespace rahyab::model
