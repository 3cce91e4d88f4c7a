// The search's estimates of driving between its nodes and of serving each, by period.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "routing/model/problem.hpp"

namespace rahyab::search {

/// Stands for "no legal way" among costs, where infinity would turn differences into NaN.
constexpr float no_way = 1e18F;
constexpr bool has_way(double cost) {
    return cost < no_way / 2;
}

/// A drive or a service that starts at a known time.
struct Leg {
    double start = 0;  ///< Later than asked for if a closure had to end first.
    double finish = 0;
    double cost = 0;
    double full_cost = 0;
};

class LegCosts {
public:
    /// One cell for each pair of nodes, row by row, and then one for serving each node.
    struct Period : model::LegTable {
        double start = 0;
        double end = 0;
    };

    /// `nodes` starts with `task_nodes` that belong to tasks; only those are served.
    LegCosts(const model::Problem& problem, int vehicle_type, std::span<const model::Mode> nodes,
             int task_nodes, bool needs_times, int threads);
    LegCosts(const LegCosts&) = delete;
    LegCosts& operator=(const LegCosts&) = delete;

    std::size_t cell(int from, int to) const { return from * size_ + to; }
    std::size_t service_cell(int node) const { return size_ * size_ + node; }

    /// The cheapest period's figure for each cell; with steady traffic, the only one.
    float cost(std::size_t cell) const { return costs_[cell]; }
    float seconds(std::size_t cell) const { return seconds_[cell]; }

    /// Rows for the insertion scan, which reads all drives from and to one node.
    const float* costs_from(int node) const { return costs_ + node * size_; }
    const float* seconds_from(int node) const { return seconds_ + node * size_; }
    const float* costs_to(int node) const { return reverse_costs_ + node * size_; }
    const float* seconds_to(int node) const { return reverse_seconds_ + node * size_; }

    bool varies_by_hour() const { return periods_.size() > 1; }
    bool prices_load() const { return !periods_.front().full_cost.empty(); }
    const std::vector<Period>& periods() const { return periods_; }
    const Period& period_at(double time) const;

    /// Does each share of the cell's work at the pace of the period that it falls in, so that a
    /// later start never finishes earlier.
    Leg travel(std::size_t cell, double start) const;
    /// The latest start from which travel() finishes by `deadline`.
    double latest_start(std::size_t cell, double deadline) const;

private:
    std::size_t size_;
    std::vector<Period> periods_;
    model::LegTable least_;    ///< Empty with steady traffic.
    model::LegTable reverse_;  ///< Transposed; empty where that changes nothing.

    // Into the tables above.
    const float* costs_ = nullptr;
    const float* seconds_ = nullptr;
    const float* reverse_costs_ = nullptr;
    const float* reverse_seconds_ = nullptr;
};

}  // namespace rahyab::search
