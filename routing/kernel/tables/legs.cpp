#include "routing/kernel/tables/legs.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::kernel {
namespace {

using model::never;

/// The time of a leg that has no way: beyond any day, yet safe to add and subtract.
constexpr float no_way_seconds = 1e9F;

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

/// The nodes from `first` up to `end`.
struct NodeRange {
    int first;
    int end;
};

}  // namespace

/// Asks Roads for one period's cells, a block at a time so that no second copy of a table exists.
class Legs::Filler {
public:
    Filler(Legs& legs, const model::Problem& problem, int vehicle_type, const TableShape& shape,
           int threads)
        : legs_(legs),
          roads_(*problem.roads),
          type_(vehicle_type),
          shape_(shape),
          threads_(threads),
          standing_price_(problem.vehicle_types[vehicle_type].cost_per_second +
                          problem.preferences.standing) {}

    void fill(Period& period, int index, double time) {
        const int size = static_cast<int>(shape_.nodes.size());
        const int tasks = shape_.task_nodes;
        period.cells.resize(cell_count() * legs_.width_);
        if (shape_.has_metres) period.metres.resize(cell_count());
        if (shape_.band == 0) {
            constexpr int block = 512;
            for (int first = 0; first < size; first += block) {
                add_drives(period, index, {first, std::min(first + block, size)}, {0, size});
            }
        } else {
            constexpr int block = 128;
            add_drives(period, index, {tasks, size}, {0, size});
            add_drives(period, index, {0, tasks}, {tasks, size});
            for (int first = 0; first < tasks; first += block) {
                add_drives(period, index, {first, std::min(first + block, tasks)},
                           {first, std::min(first + block + shape_.band, tasks)});
            }
        }
        add_services(period, time);
    }

private:
    std::size_t cell_count() const { return legs_.first_service_ + legs_.size_; }

    /// Roads does not know `anywhere`, so another place stands in for it.
    std::vector<model::Place> places(NodeRange range, model::Place model::Mode::*side) const {
        std::vector<model::Place> found;
        for (int node = range.first; node < range.end; ++node) {
            const model::Place place = shape_.nodes[node].*side;
            found.push_back(place == model::anywhere ? shape_.nodes.front().*side : place);
        }
        return found;
    }

    void add_drives(Period& period, int index, NodeRange rows, NodeRange columns) {
        const std::vector<model::Place> exits = places(rows, &model::Mode::exit);
        const std::vector<model::Place> entries = places(columns, &model::Mode::entry);
        const model::LegTable table = roads_.table(type_, index, exits, entries, threads_);
        const std::vector<float> metres =
            shape_.has_metres ? roads_.metres(type_, index, exits, entries, threads_)
                              : std::vector<float>();
        const bool has_full_costs = !table.full_cost.empty();
        if (has_full_costs) period.full_costs.resize(cell_count());
        const bool is_cut = shape_.band > 0 &&
                            std::max(rows.first, columns.first) < shape_.task_nodes &&
                            columns.end <= shape_.task_nodes;

        std::size_t at = 0;
        for (int from = rows.first; from < rows.end; ++from) {
            for (int to = columns.first; to < columns.end; ++to, ++at) {
                if (shape_.nodes[to].entry == model::anywhere) continue;
                if (is_cut && (to <= from || to > from + shape_.band)) continue;
                const std::size_t cell = legs_.cell(from, to);
                Leg leg{table.cost[at], table.seconds[at],
                        has_full_costs ? table.full_cost[at] : 0};
                if (shape_.setup) {
                    const double setup = shape_.setup(from, to).value;
                    leg.cost += static_cast<float>(standing_price_ * setup);
                    leg.seconds += static_cast<float>(setup);
                }
                set(period, cell, leg);
                if (shape_.has_metres && std::isfinite(metres[at]))
                    period.metres[cell] = metres[at];
            }
        }
    }

    void add_services(Period& period, double time) {
        for (int node = 0; node < shape_.task_nodes; ++node) {
            const auto [entry, exit] = shape_.nodes[node];
            if (entry == exit) continue;
            const model::Drive empty = roads_.serve(type_, entry, exit, time, 0);
            const double full_cost =
                period.full_costs.empty()
                    ? 0
                    : roads_.serve(type_, entry, exit, time, 1).cost - empty.cost;
            legs_.has_short_periods_ |=
                empty.seconds != never && Seconds(time + empty.seconds) > period.end;
            const std::size_t cell = legs_.service_cell(node);
            set(period, cell,
                {static_cast<float>(empty.cost + empty.penalty), static_cast<float>(empty.seconds),
                 static_cast<float>(full_cost)});
            if (shape_.has_metres) period.metres[cell] = static_cast<float>(empty.metres);
        }
    }

    void set(Period& period, std::size_t cell, Leg leg) const {
        if (!std::isfinite(leg.seconds)) leg = {no_way, no_way_seconds};
        period.cells[(cell + 1) * legs_.width_ - 1] = leg.seconds;
        period.cells[cell * legs_.width_] = leg.cost;
        if (!period.full_costs.empty()) period.full_costs[cell] = leg.full_cost;
    }

    Legs& legs_;
    const model::Roads& roads_;
    int type_;
    const TableShape& shape_;
    int threads_;
    double standing_price_;
};

Legs::Legs(const model::Problem& problem, int vehicle_type, const TableShape& shape, int threads)
    : size_(shape.nodes.size()), task_nodes_(shape.task_nodes), band_(shape.band) {
    const std::size_t sites = size_ - task_nodes_;
    first_service_ = band_ == 0 ? size_ * size_ : sites * size_ + task_nodes_ * (sites + band_);
    width_ = shape.has_seconds ? 2 : 1;

    const std::vector<double> starts = problem.roads->period_starts();
    const model::Window hours = working_hours(problem, vehicle_type);
    Filler filler(*this, problem, vehicle_type, shape, threads);
    for (int index = 0; index < std::ssize(starts); ++index) {
        const double end = index + 1 < std::ssize(starts) ? starts[index + 1] : never;
        if (end <= hours.open || (starts[index] >= hours.close && !periods_.empty())) continue;
        const double sample = periods_.empty() ? hours.open : starts[index];
        periods_.push_back({Seconds(starts[index]), Seconds(end)});
        filler.fill(periods_.back(), index, sample);
    }
    periods_.front().start = Seconds(-never);
    periods_.back().end = Seconds(never);
    varies_by_hour_ = periods_.size() > 1;
    prices_load_ = !periods_.front().full_costs.empty();

    if (varies_by_hour_) {
        keep_least();
    } else {
        drop_equal_seconds();
    }
    usual_ = varies_by_hour_ ? &least_ : &periods_.front();
    usual_cells_ = usual_->cells.data();
    // In a larger table, a second copy crowds the cache more than its order helps.
    constexpr std::size_t most_transposed = 1000;
    if (is_symmetric()) {
        columns_ = usual_cells_;
    } else if (band_ == 0 && size_ <= most_transposed) {
        transpose();
    }
    for (int node = 0; node < std::ssize(shape.nodes); ++node) {
        services_.push_back(usual(service_cell(node)));
    }
}

/// The rows of the sites are whole. A task's row holds the sites and then its band.
std::size_t Legs::band_cell(int from, int to) const {
    const std::size_t sites = size_ - task_nodes_;
    const auto row = static_cast<std::size_t>(from);
    const auto column = static_cast<std::size_t>(to);
    if (row >= task_nodes_) return (row - task_nodes_) * size_ + column;
    return sites * size_ + row * (sites + band_) +
           (column >= task_nodes_ ? column - task_nodes_ : sites + column - row - 1);
}

void Legs::prefetch_around(int node) const {
    constexpr std::size_t cache_line = 16;
    constexpr std::size_t short_row = 70 * cache_line;
    const std::size_t length = size_ * width_;
    const std::size_t reach = length <= short_row ? length : 6 * cache_line;
    const std::size_t own = node * width_;
    const std::size_t row = node * length;
    const bool has_own_columns = columns_ != nullptr && columns_ != usual_cells_;
    for (std::size_t at = own - std::min(own, reach); at < std::min(own + reach, length);
         at += cache_line) {
        start_loading(usual_cells_ + row + at);
        if (has_own_columns) start_loading(columns_ + row + at);
    }
}

void Legs::transpose() {
    transposed_.resize(size_ * size_ * width_);
    for (std::size_t from = 0; from < size_; ++from) {
        for (std::size_t to = 0; to < size_; ++to) {
            std::copy_n(usual_cells_ + (from * size_ + to) * width_, width_,
                        &transposed_[(to * size_ + from) * width_]);
        }
    }
    columns_ = transposed_.data();
}

void Legs::keep_least() {
    least_.cells = periods_.front().cells;
    least_.full_costs = periods_.front().full_costs;
    for (const Period& period : periods_) {
        for (std::size_t at = 0; at < least_.cells.size(); ++at) {
            if (period.cells[at] >= least_.cells[at]) continue;
            least_.cells[at] = period.cells[at];
            if (prices_load_ && at % width_ == 0)
                least_.full_costs[at / width_] = period.full_costs[at / width_];
        }
    }
}

void Legs::drop_equal_seconds() {
    if (width_ == 1) return;
    LargeArray<float>& cells = periods_.front().cells;
    for (std::size_t at = 0; at < cells.size(); at += 2) {
        if (cells[at] != cells[at + 1]) return;
    }
    for (std::size_t cell = 0; cell < cells.size() / 2; ++cell) cells[cell] = cells[2 * cell];
    cells.resize(cells.size() / 2);
    cells.shrink_to_fit();
    width_ = 1;
}

bool Legs::is_symmetric() const {
    if (band_ != 0) return false;
    for (int from = 0; from < static_cast<int>(size_); ++from) {
        for (int to = 0; to < from; ++to) {
            const Leg there = usual(cell(from, to));
            const Leg back = usual(cell(to, from));
            if (there.cost != back.cost || there.seconds != back.seconds) return false;
        }
    }
    return true;
}

Leg Legs::across_periods(std::size_t cell, Seconds start) const {
    const Passage passage = travel(cell, start);
    return {static_cast<float>(passage.cost), static_cast<float>((passage.finish - start).value),
            static_cast<float>(passage.full_cost)};
}

Passage Legs::travel(std::size_t cell, Seconds start) const {
    Passage passage{start, start};
    double remaining = 1;
    for (const Period* period = &period_at(start);; ++period) {
        const Leg leg = in_period(*period, cell);
        const bool is_last = period == &periods_.back();
        if (!has_way(leg.cost)) {
            if (is_last) return {start, start + Seconds(no_way_seconds), no_way};
            passage = {period->end, period->end};
            remaining = 1;
            continue;
        }
        const Seconds whole(leg.seconds);
        const bool ends_here = is_last || passage.finish + remaining * whole <= period->end;
        const double share = ends_here ? remaining : (period->end - passage.finish) / whole;
        passage.finish += share * whole;
        passage.cost += share * leg.cost;
        passage.full_cost += share * leg.full_cost;
        if (ends_here) return passage;
        remaining -= share;
    }
}

Seconds Legs::latest_start(std::size_t cell, Seconds deadline) const {
    double remaining = 1;
    for (const Period* period = &period_at(deadline);; --period) {
        const Leg leg = in_period(*period, cell);
        const bool is_first = period == periods_.data();
        if (!has_way(leg.cost)) {
            if (is_first) return Seconds(-never);
            // Just short of the closure, so that rounding cannot run into it.
            constexpr Seconds margin(1);
            remaining = 1;
            deadline = period->start - margin;
            continue;
        }
        const Seconds whole(leg.seconds);
        const Seconds start = deadline - remaining * whole;
        if (is_first || start >= period->start) return start;
        remaining -= (deadline - period->start) / whole;
        deadline = period->start;
    }
}

}  // namespace rahyab::kernel
