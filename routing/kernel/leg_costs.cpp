#include "routing/kernel/leg_costs.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::search {
namespace {

using model::never;

/// Asks Roads for the drives between nodes. A node that is `anywhere` is free to reach.
model::LegTable drives_between(const model::Roads& roads, int vehicle_type, int period,
                               std::span<const model::Mode> nodes, int threads) {
    std::vector<model::Place> exits;
    std::vector<model::Place> entries;
    for (const model::Mode& node : nodes) {
        const model::Mode& asked = node.entry == model::anywhere ? nodes.front() : node;
        exits.push_back(asked.exit);
        entries.push_back(asked.entry);
    }
    model::LegTable table = roads.table(vehicle_type, period, exits, entries, threads);
    for (std::size_t to = 0; to < nodes.size(); ++to) {
        if (nodes[to].entry != model::anywhere) continue;
        for (std::size_t cell = to; cell < table.cost.size(); cell += nodes.size()) {
            table.cost[cell] = table.seconds[cell] = 0;
            if (!table.full_cost.empty()) table.full_cost[cell] = 0;
        }
    }
    return table;
}

void add_services(const model::Roads& roads, int vehicle_type, double time,
                  std::span<const model::Mode> nodes, int task_nodes, model::LegTable& table) {
    const std::size_t first = table.cost.size();
    for (std::vector<float>* cells : {&table.cost, &table.seconds, &table.full_cost}) {
        if (cells->empty()) continue;
        cells->reserve(first + nodes.size());
        cells->resize(first + nodes.size());
    }
    for (int node = 0; node < task_nodes; ++node) {
        const auto [entry, exit] = nodes[node];
        if (entry == exit) continue;
        const model::Drive empty = roads.serve(vehicle_type, entry, exit, time, 0);
        table.cost[first + node] = static_cast<float>(empty.cost + empty.penalty);
        table.seconds[first + node] = static_cast<float>(empty.seconds);
        if (table.full_cost.empty()) continue;
        const model::Drive full = roads.serve(vehicle_type, entry, exit, time, 1);
        table.full_cost[first + node] = static_cast<float>(full.cost - empty.cost);
    }
}

void mark_closed_cells(model::LegTable& table) {
    for (std::size_t cell = 0; cell < table.cost.size(); ++cell) {
        if (std::isfinite(table.seconds[cell])) continue;
        table.cost[cell] = no_way;
        if (!table.full_cost.empty()) table.full_cost[cell] = 0;
    }
}

/// Empty if the table is symmetric. Works in tiles, to stay in the cache.
std::vector<float> transposed(const std::vector<float>& cells, std::size_t size) {
    constexpr std::size_t tile = 32;
    std::vector<float> result(size * size);
    for (std::size_t top = 0; top < size; top += tile) {
        for (std::size_t left = 0; left < size; left += tile) {
            for (std::size_t row = top; row < std::min(top + tile, size); ++row) {
                for (std::size_t column = left; column < std::min(left + tile, size); ++column) {
                    result[column * size + row] = cells[row * size + column];
                }
            }
        }
    }
    if (std::equal(result.begin(), result.end(), cells.begin())) return {};
    return result;
}

/// The hours in which a vehicle that shares this type's tables can be on the road.
model::Window working_hours(const model::Problem& problem, int vehicle_type) {
    model::Window hours = problem.vehicle_types[vehicle_type].shift;
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        if (problem.roads->table_group(type) != problem.roads->table_group(vehicle_type)) continue;
        hours.open = std::min(hours.open, problem.vehicle_types[type].shift.open);
        hours.close = std::max(hours.close, problem.vehicle_types[type].shift.close);
    }
    return hours;
}

void keep_least(std::vector<float>& least, const std::vector<float>& other) {
    if (least.empty()) least = other;
    for (std::size_t cell = 0; cell < least.size(); ++cell) {
        least[cell] = std::min(least[cell], other[cell]);
    }
}

}  // namespace

LegCosts::LegCosts(const model::Problem& problem, int vehicle_type,
                   std::span<const model::Mode> nodes, int task_nodes, bool needs_times,
                   int threads)
    : size_(nodes.size()) {
    const model::Roads& roads = *problem.roads;
    const std::vector<double> starts = roads.period_starts();
    const model::Window hours = working_hours(problem, vehicle_type);
    for (int index = 0; index < std::ssize(starts); ++index) {
        const double end = index + 1 < std::ssize(starts) ? starts[index + 1] : never;
        if (end <= hours.open || (starts[index] >= hours.close && !periods_.empty())) continue;
        Period period{drives_between(roads, vehicle_type, index, nodes, threads), starts[index],
                      end};
        const double sample = periods_.empty() ? hours.open : period.start;
        add_services(roads, vehicle_type, sample, nodes, task_nodes, period);
        mark_closed_cells(period);
        periods_.push_back(std::move(period));
    }
    periods_.front().start = -never;
    periods_.back().end = never;

    if (varies_by_hour()) {
        for (const Period& period : periods_) {
            keep_least(least_.cost, period.cost);
            keep_least(least_.seconds, period.seconds);
        }
    }
    const model::LegTable& least = varies_by_hour() ? least_ : periods_.front();
    reverse_.cost = transposed(least.cost, size_);
    if (needs_times) reverse_.seconds = transposed(least.seconds, size_);
    costs_ = least.cost.data();
    seconds_ = least.seconds.data();
    reverse_costs_ = reverse_.cost.empty() ? costs_ : reverse_.cost.data();
    reverse_seconds_ = reverse_.seconds.empty() ? seconds_ : reverse_.seconds.data();
}

const LegCosts::Period& LegCosts::period_at(double time) const {
    const Period* period = periods_.data();
    while (time >= period->end && period != &periods_.back()) ++period;
    return *period;
}

Leg LegCosts::travel(std::size_t cell, double start) const {
    Leg leg{start, start};
    double remaining = 1;
    for (const Period* period = &period_at(start);; ++period) {
        const double seconds = period->seconds[cell];
        const bool is_last = period == &periods_.back();
        if (seconds == never) {
            if (is_last) return {start, never, no_way};
            leg = {period->end, period->end};
            remaining = 1;
            continue;
        }
        const bool ends_here = is_last || leg.finish + remaining * seconds <= period->end;
        const double share = ends_here ? remaining : (period->end - leg.finish) / seconds;
        leg.finish += share * seconds;
        leg.cost += share * period->cost[cell];
        if (!period->full_cost.empty()) leg.full_cost += share * period->full_cost[cell];
        if (ends_here) return leg;
        remaining -= share;
    }
}

double LegCosts::latest_start(std::size_t cell, double deadline) const {
    double remaining = 1;
    for (const Period* period = &period_at(deadline);; --period) {
        const double seconds = period->seconds[cell];
        const bool is_first = period == periods_.data();
        if (seconds == never) {
            if (is_first) return -never;
            // Just short of the closure, so that rounding cannot run into it.
            constexpr double margin_seconds = 1;
            remaining = 1;
            deadline = period->start - margin_seconds;
            continue;
        }
        if (is_first || deadline - remaining * seconds >= period->start) {
            return deadline - remaining * seconds;
        }
        remaining -= (deadline - period->start) / seconds;
        deadline = period->start;
    }
}

}  // namespace rahyab::search
