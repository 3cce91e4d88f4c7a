// The optimisers' estimates of driving between nodes and of serving each, by period.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "routing/base/large_array.hpp"
#include "routing/base/units.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::kernel {

/// Stands for "no legal way" among costs, where infinity would turn differences into NaN.
constexpr float no_way = 1e18F;
constexpr bool has_way(double cost) {
    return cost < no_way / 2;
}

/// A drive, or the work along a street.
struct Leg {
    float cost = 0;
    float seconds = 0;
    float full_cost = 0;  ///< What a full load adds to the cost.
};

/// A leg that is begun at a known time.
struct Passage {
    Seconds start;  ///< Later than asked for if a closure had to end first.
    Seconds finish;
    double cost = 0;
    double full_cost = 0;
};

/// Which cells a table holds. The nodes of tasks come first, then those of sites.
struct TableShape {
    std::span<const model::Mode> nodes;
    int task_nodes = 0;
    /// If not 0, a task's node has legs only to the sites and to this many nodes after itself. That
    /// is enough for a given order, and grows in step with its length.
    int band = 0;
    bool has_seconds = true;
    bool has_metres = false;
    /// Standing time that depends on the node before, and so counts as a part of the leg.
    std::function<Seconds(int from, int to)> setup = {};
};

class Legs {
public:
    /// The legs between one node and all others, in a table without a band.
    struct Lane {
        const float* cells;
        std::size_t stride;
        std::size_t seconds_offset;

        float cost(int node) const { return cells[node * stride]; }
        Seconds seconds(int node) const { return Seconds(cells[node * stride + seconds_offset]); }
    };

    struct Period {
        Seconds start;
        Seconds end;
        /// Each cost lies beside its seconds, which are left out where they are the same number.
        LargeArray<float> cells;
        LargeArray<float> full_costs;  ///< Empty if load is free.
        LargeArray<float> metres;
    };

    Legs(const model::Problem& problem, int vehicle_type, const TableShape& shape, int threads);
    Legs(const Legs&) = delete;
    Legs& operator=(const Legs&) = delete;

    std::size_t cell(int from, int to) const {
        return band_ == 0 ? from * size_ + to : band_cell(from, to);
    }
    std::size_t service_cell(int node) const { return first_service_ + node; }

    /// The cheapest period's figures; with steady traffic, the only ones.
    float cost(int from, int to) const { return usual_cells_[cell(from, to) * width_]; }
    Leg usual(std::size_t cell) const { return in_period(*usual_, cell); }
    const Leg& service(int node) const { return services_[node]; }
    Lane from(int node) const { return {usual_cells_ + node * size_ * width_, width_, width_ - 1}; }
    Lane to(int node) const {
        return columns_ != nullptr ? Lane{columns_ + node * size_ * width_, width_, width_ - 1}
                                   : Lane{usual_cells_ + node * width_, size_ * width_, width_ - 1};
    }

    /// Starts to load the legs of a detour by way of `node`.
    void prefetch(int before, int node, int after) const {
        const Lane in = to(node);
        start_loading(in.cells + before * in.stride);
        start_loading(usual_cells_ + (node * size_ + after) * width_);
    }
    /// Starts to load the legs of a node that is soon to be placed: all of them in a small table,
    /// or else those to the nodes beside it in the table, which lie near it on the map.
    void prefetch_around(int node) const;

    /// The leg as it is driven from `start`. Its seconds include any wait for a closure to end.
    Leg at(std::size_t cell, Seconds start) const {
        return varies_by_hour_ ? in_traffic(cell, start) : usual(cell);
    }
    Metres metres(std::size_t cell, Seconds start) const {
        return Metres(period_at(start).metres[cell]);
    }

    bool varies_by_hour() const { return varies_by_hour_; }
    bool prices_load() const { return prices_load_; }
    /// Whether the work along some street takes longer than a period lasts.
    bool has_short_periods() const { return has_short_periods_; }
    const std::vector<Period>& periods() const { return periods_; }
    Leg in_period(const Period& period, std::size_t cell) const {
        const float* figures = period.cells.data() + cell * width_;
        return {figures[0], figures[width_ - 1], prices_load_ ? period.full_costs[cell] : 0};
    }
    const Period& period_at(Seconds time) const {
        const Period* period = periods_.data();
        while (time >= period->end && period != &periods_.back()) ++period;
        return *period;
    }

    /// Does each share of the cell's work at the pace of the period that it falls in, so that a
    /// later start never finishes earlier.
    Passage travel(std::size_t cell, Seconds start) const;
    /// The latest start from which travel() finishes by `deadline`.
    Seconds latest_start(std::size_t cell, Seconds deadline) const;

private:
    class Filler;

    static void start_loading([[maybe_unused]] const float* cell) {
#ifdef __GNUC__
        __builtin_prefetch(cell);
#endif
    }
    Leg in_traffic(std::size_t cell, Seconds start) const {
        const Period& period = period_at(start);
        const Leg leg = in_period(period, cell);
        const bool stays = has_way(leg.cost) && start + Seconds(leg.seconds) <= period.end;
        return stays ? leg : across_periods(cell, start);
    }
    Leg across_periods(std::size_t cell, Seconds start) const;
    std::size_t band_cell(int from, int to) const;
    void keep_least();
    void drop_equal_seconds();
    bool is_symmetric() const;
    void transpose();

    std::size_t size_;
    std::size_t task_nodes_;
    std::size_t band_;
    std::size_t first_service_;
    std::size_t width_;  ///< Numbers in a cell.
    bool varies_by_hour_ = false;
    bool prices_load_ = false;
    bool has_short_periods_ = false;
    std::vector<Period> periods_;
    Period least_;  ///< Empty with steady traffic.
    const Period* usual_ = nullptr;
    const float* usual_cells_ = nullptr;
    /// The usual cells with each column in one piece; null if a column has to be read across the
    /// rows.
    const float* columns_ = nullptr;
    LargeArray<float> transposed_;
    std::vector<Leg> services_;
};

}  // namespace rahyab::kernel
