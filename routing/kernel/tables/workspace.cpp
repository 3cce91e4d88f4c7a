#include "routing/kernel/tables/workspace.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "routing/kernel/tables/spatial.hpp"
#include "routing/model/simulation.hpp"
#include "routing/model/tolerance.hpp"

namespace rahyab::kernel {
namespace {

using model::never;

Features features_of(const model::Problem& problem) {
    model::Window shifts{never, 0};
    for (const model::VehicleType& type : problem.vehicle_types)
        shifts = {std::min(shifts.open, type.shift.open), std::max(shifts.close, type.shift.close)};
    const auto is_limited = [&](const model::Hours& hours) {
        return hours.open > shifts.open || hours.close < shifts.close || !hours.shut.empty();
    };
    Features uses;
    bool has_items = false;
    for (const model::Task& task : problem.tasks) {
        uses.modes |= task.modes.size() > 1;
        uses.gaps |= task.follows >= 0;
        uses.ready_times |= task.ready > shifts.open;
        uses.task_windows |= is_limited(task.window) || uses.gaps || uses.ready_times;
        uses.several_windows |= !task.window.shut.empty();
        uses.optional_tasks |= task.skip_cost != never;
        uses.pickups |= !task.pickup.empty();
        uses.affinities |= !task.affinities.empty();
        uses.turns |= task.turn >= 0;
        has_items |= !task.items.empty();
    }
    for (const model::Site& site : problem.sites) {
        uses.modes |= site.places.size() > 1;
        uses.site_windows |= is_limited(site.window);
        uses.several_windows |= !site.window.shut.empty();
        uses.streams |= !site.refused.empty();
    }
    uses.modes |= uses.several_windows;
    for (const model::VehicleType& type : problem.vehicle_types) {
        uses.modes |= type.transfer_sites.size() > 1;
        uses.trips |= !type.transfer_sites.empty() && type.most_trips > 1;
        uses.unloading |= unloads_after_last_trip(problem, type);
        uses.times |= type.shift.close != never;
        uses.breaks |= type.driver_break.has_value();
        uses.day_length |= type.cost_per_second > 0 || type.longest_day_seconds != never;
        uses.day_metres |= type.most_metres != never;
        uses.day_limits |= uses.day_metres || type.most_tasks < std::ssize(problem.tasks);
        uses.day_loads |= !type.most_load.empty();
        uses.overtime |= type.overtime.seconds > 0 && type.overtime.surcharge > 0;
        uses.floors |= has_items && type.floor.has_value();
    }
    const model::Preferences& preferences = problem.preferences;
    uses.day_length |= uses.breaks || uses.overtime || preferences.balance > 0 ||
                       preferences.standing > 0 || preferences.tie_allowance > 0;
    uses.compactness = preferences.compactness > 0;
    uses.times |= uses.task_windows || uses.site_windows || uses.day_length ||
                  problem.roads->period_starts().size() > 1;
    return uses;
}

/// The nodes for calling at one site.
struct SiteNodes {
    std::vector<int> terminals;
    std::vector<int> transfers;
};

VehicleRules rules_of(const Workspace& work, int index, const std::vector<SiteNodes>& sites,
                      int open_end) {
    const model::VehicleType& type = work.problem.vehicle_types[index];
    VehicleRules rules{
        .type = &type,
        .count = std::min(type.count, work.task_count),
        .most_trips = type.transfer_sites.empty() ? 1 : type.most_trips,
        .unloads_last = unloads_after_last_trip(work.problem, type),
        .fixed_cost = type.fixed_cost,
        .standing_price = type.cost_per_second + work.problem.preferences.standing,
        .shift_close = Seconds(type.shift.close),
        .longest_day = Seconds(type.longest_day_seconds),
        .starts = sites[type.start_site].terminals,
        .ends = type.end_site < 0 ? std::vector{open_end} : sites[type.end_site].terminals};
    if (const auto& pause = type.driver_break) {
        rules.driver_break = {Seconds(pause->window.open), Seconds(pause->window.close),
                              Seconds(pause->seconds), Seconds(pause->after_seconds),
                              pause->may_interrupt_drive};
    }
    for (const int site : type.transfer_sites) {
        for (const int node : sites[site].transfers) {
            rules.transfers.push_back(node);
            const bool turns = work.modes[node].entry != work.modes[node].exit;
            if (!turns) rules.last_transfers.push_back(node);
        }
    }
    for (const double capacity : type.capacity) {
        rules.capacity.emplace_back(capacity * (1 + model::load_tolerance / 2));
        // Any excess over a capacity of 0 must still have a price.
        rules.shares.push_back(capacity > 0 ? 1 / capacity : 1);
    }
    rules.weight = weight_dimension(work.problem, type);
    for (const double most : type.most_load)
        rules.day_capacity.emplace_back(most * (1 + model::load_tolerance / 2));
    for (const model::Site& site : work.problem.sites) {
        if (!work.uses.streams) break;
        std::vector<Amount>& capacity = rules.capacity_for_site.emplace_back(rules.capacity);
        for (const int dimension : site.refused) capacity[dimension] = Amount();
    }
    for (const model::Task& task : work.problem.tasks) {
        rules.may_serve.push_back(
            static_cast<char>(may_serve(task, index) && can_carry(work.problem, type, task)));
        if (work.uses.affinities) rules.penalties.push_back(stranger_penalty(task, index));
    }
    return rules;
}

}  // namespace

Workspace::Workspace(const model::Problem& problem, int threads, Orders orders)
    : problem(problem),
      task_count(static_cast<int>(problem.tasks.size())),
      dimensions(static_cast<int>(problem.dimensions.size())),
      levels(problem),
      next_visits(model::next_visits(problem)),
      uses(features_of(problem)) {
    for (const model::Task& task : problem.tasks) {
        for (const double amount : task.demand) demands_.emplace_back(amount);
        for (const double amount : task.pickup) pickups_.emplace_back(amount);
        if (uses.pickups) pickups_.resize(demands_.size());
    }
    add_task_nodes(orders);
    add_vehicles();
    if (uses.turns) link_turns();
    add_legs(orders, threads);
}

/// Near tasks get near node numbers, so that a scan reads few cache lines of a table.
void Workspace::add_task_nodes(Orders orders) {
    std::vector<int> order(task_count);
    std::iota(order.begin(), order.end(), 0);
    if (orders == Orders::any) order = spatial_order(problem.tasks);
    task_nodes_.resize(task_count);
    for (const int task : order) {
        task_nodes_[task].first = static_cast<int>(nodes.size());
        const model::Task& own = problem.tasks[task];
        for (const model::Window& window : own.window.windows()) {
            const int first = static_cast<int>(nodes.size());
            for (const model::Mode& mode : own.modes) {
                nodes.push_back({task});
                modes.push_back(mode);
                standing.emplace_back(own.service_seconds);
                hours.push_back(window);
                mode_nodes_.emplace_back(first, first + static_cast<int>(own.modes.size()));
            }
        }
        task_nodes_[task].second = static_cast<int>(nodes.size());
    }
    task_node_count_ = static_cast<int>(nodes.size());
}

void Workspace::add_vehicles() {
    const auto add_node = [&](int site, bool is_transfer, model::Mode mode,
                              model::Window window = {}) {
        hours.push_back(window);
        nodes.push_back({-1, site, is_transfer});
        modes.push_back(mode);
        standing.emplace_back(is_transfer ? problem.sites[site].service_seconds : 0);
        return static_cast<int>(nodes.size()) - 1;
    };
    std::vector<SiteNodes> sites(problem.sites.size());
    for (int site = 0; site < std::ssize(sites); ++site) {
        for (const model::Place entry : problem.sites[site].places) {
            sites[site].terminals.push_back(add_node(site, false, {entry, entry}));
            for (const model::Place exit : problem.sites[site].places) {
                for (const model::Window& window : problem.sites[site].window.windows())
                    sites[site].transfers.push_back(add_node(site, true, {entry, exit}, window));
            }
        }
    }
    const bool has_open_end = std::ranges::any_of(
        problem.vehicle_types, [](const model::VehicleType& type) { return type.end_site < 0; });
    const int open_end =
        has_open_end ? add_node(-1, false, {model::anywhere, model::anywhere}) : -1;
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        rules.push_back(rules_of(*this, type, sites, open_end));
    }
}

void Workspace::link_turns() {
    std::vector<std::tuple<int, int, int>> turns;
    for (int task = 0; task < task_count; ++task) {
        const model::Task& own = problem.tasks[task];
        if (own.turn >= 0) turns.emplace_back(own.vehicle_types.at(0), own.turn, task);
    }
    std::ranges::sort(turns);
    turn_neighbours_.assign(task_count, {-1, -1});
    for (std::size_t at = 1; at < turns.size(); ++at) {
        const auto [type, turn, task] = turns[at];
        const auto [earlier_type, earlier_turn, earlier] = turns[at - 1];
        if (type != earlier_type) continue;
        turn_neighbours_[task].first = earlier;
        turn_neighbours_[earlier].second = task;
    }
}

Seconds Workspace::setup(int from, int to) const {
    if (!is_task(to)) return {};
    return Seconds(setup_seconds(is_task(from) ? &problem.tasks[nodes[from].task] : nullptr,
                                 problem.tasks[nodes[to].task]));
}

void Workspace::add_legs(Orders orders, int threads) {
    TableShape shape{modes, task_node_count_, 0, uses.times, uses.day_metres};
    if (std::ranges::any_of(problem.tasks, [](const auto& task) { return task.setup_seconds > 0; }))
        shape.setup = [this](int from, int to) { return setup(from, to); };
    if (orders == Orders::as_listed) {
        for (const auto& [first, end] : task_nodes_)
            shape.band = std::max(shape.band, 2 * (end - first));
    }
    for (int type = 0; type < std::ssize(rules); ++type) {
        const std::size_t group = problem.roads->table_group(type);
        if (legs_.size() <= group) legs_.resize(group + 1);
        if (!legs_[group]) legs_[group] = std::make_unique<Legs>(problem, type, shape, threads);
        rules[type].legs = legs_[group].get();
        uses.traffic |= rules[type].legs->varies_by_hour();
        uses.load_costs |= dimensions > 0 && rules[type].legs->prices_load();
    }
}

int Workspace::node_of(const model::Call& call, double start) const {
    const double last_close = window_of(problem, {}, call).close;
    const auto has_mode = [&](int node) {
        return modes[node].entry == call.mode.entry && modes[node].exit == call.mode.exit &&
               (start <= hours[node].close + model::time_tolerance ||
                hours[node].close == last_close);
    };
    if (call.kind == model::CallKind::task) {
        const auto own = nodes_of(call.index);
        const auto match = std::ranges::find_if(own, has_mode);
        return match == own.end() ? own.front() : *match;
    }
    const bool is_transfer = call.kind == model::CallKind::transfer;
    int found = -1;
    for (int node = task_node_count_; node < std::ssize(nodes); ++node) {
        if (nodes[node].is_transfer != is_transfer || nodes[node].site != call.index) continue;
        if (has_mode(node)) return node;
        if (found < 0) found = node;
    }
    return found < 0 ? static_cast<int>(nodes.size()) - 1 : found;
}

}  // namespace rahyab::kernel
