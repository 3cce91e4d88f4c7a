#include "routing/kernel/workspace.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "routing/base/parallel.hpp"
#include "routing/kernel/spatial.hpp"
#include "routing/model/tolerance.hpp"

namespace rahyab::search {
namespace {

using model::never;

/// Enough for a ruin to reach several trips even where one trip holds all the nearest tasks.
constexpr int most_neighbours = 100;

Features features_of(const model::Problem& problem) {
    Features uses;
    bool has_items = false;
    for (const model::Task& task : problem.tasks) {
        uses.modes |= task.modes.size() > 1;
        for (const model::Mode& mode : task.modes) uses.streets |= mode.entry != mode.exit;
        uses.task_windows |= task.window.open > 0 || task.window.close != never;
        uses.gaps |= task.follows >= 0;
        uses.optional_tasks |= task.skip_cost != never;
        has_items |= !task.items.empty();
    }
    for (const model::Site& site : problem.sites) {
        uses.modes |= site.places.size() > 1;
        uses.times |= site.window.open > 0 || site.window.close != never;
    }
    for (const model::VehicleType& type : problem.vehicle_types) {
        uses.modes |= type.transfer_sites.size() > 1;
        uses.trips |= !type.transfer_sites.empty() && type.most_trips > 1;
        uses.times |= type.shift.close != never;
        uses.day_length |= type.cost_per_second > 0 || type.longest_day_seconds != never ||
                           type.driver_break.has_value();
        uses.floors |= has_items && type.floor.has_value();
        uses.fixed_costs |= type.fixed_cost > 0;
    }
    uses.day_length |= problem.preferences.balance > 0 || problem.preferences.standing > 0;
    uses.compactness = problem.preferences.compactness > 0;
    uses.times |= uses.task_windows || uses.day_length || uses.gaps;
    return uses;
}

/// The nodes for calling at one site.
struct SiteNodes {
    std::vector<int> terminals;
    std::vector<int> transfers;
};

Fleet fleet_of(const Workspace& work, int index, const std::vector<SiteNodes>& sites,
               int open_end) {
    const model::VehicleType& type = work.problem.vehicle_types[index];
    Fleet fleet;
    fleet.type = &type;
    fleet.count = std::min(type.count, work.task_count);
    fleet.most_trips = type.transfer_sites.empty() ? 1 : type.most_trips;
    fleet.unloads_last = unloads_after_last_trip(work.problem, type);
    fleet.standing_price = type.cost_per_second + work.problem.preferences.standing;
    fleet.starts = sites[type.start_site].terminals;
    fleet.ends = type.end_site < 0 ? std::vector{open_end} : sites[type.end_site].terminals;
    for (const int site : type.transfer_sites) {
        for (const int node : sites[site].transfers) {
            fleet.transfers.push_back(node);
            if (work.modes[node].entry == work.modes[node].exit)
                fleet.last_transfers.push_back(node);
        }
    }
    for (const double capacity : type.capacity) {
        fleet.limits.push_back(capacity * (1 + model::load_tolerance / 2));
        fleet.shares.push_back(capacity > 0 ? 1 / capacity : 0);
    }
    for (const model::Task& task : work.problem.tasks) {
        const bool fits = std::ranges::equal(task.demand, fleet.limits, std::less_equal{});
        fleet.may_serve.push_back(static_cast<char>(fits && may_serve(task, index)));
    }
    return fleet;
}

/// Turns distances into factors around 1, damped and bounded because they are only a hint.
std::vector<double> normalised(std::vector<double> distances) {
    if (distances.empty()) return {};
    std::vector<double> sorted = distances;
    std::ranges::sort(sorted);
    const double median = sorted[sorted.size() / 2];
    for (double& distance : distances) {
        distance = median > 0 ? std::clamp(std::pow(distance / median, 0.7), 0.4, 3.0) : 1;
    }
    return distances;
}

}  // namespace

Workspace::Workspace(const model::Problem& problem, int threads)
    : problem(problem),
      task_count(static_cast<int>(problem.tasks.size())),
      dimensions(static_cast<int>(problem.dimensions.size())),
      uses(features_of(problem)),
      follower(task_count, -1) {
    double longest_shift = 0;
    for (const model::VehicleType& type : problem.vehicle_types) {
        longest_shift = std::max(longest_shift, type.shift.close - type.shift.open);
    }
    for (int index = 0; index < task_count; ++index) {
        const model::Task& task = problem.tasks[index];
        has_narrow_window.push_back(
            static_cast<char>(task.window.close - task.window.open < longest_shift / 3));
        standing.push_back(task.service_seconds);
        demands_.insert(demands_.end(), task.demand.begin(), task.demand.end());
        if (task.follows >= 0) follower[task.follows] = index;
    }
    for (const model::Site& site : problem.sites) standing.push_back(site.service_seconds);
    standing.push_back(0);

    add_task_nodes();
    add_fleets(threads);
    rank_priorities();
    find_neighbours(threads);
}

/// Near tasks get near node numbers, so that a scan reads few cache lines of a table's row.
void Workspace::add_task_nodes() {
    task_nodes_.resize(task_count);
    for (const int task : spatial_order(problem.tasks)) {
        task_nodes_[task].first = static_cast<int>(nodes.size());
        for (const model::Mode& mode : problem.tasks[task].modes) {
            nodes.push_back({task});
            modes.push_back(mode);
        }
        task_nodes_[task].second = static_cast<int>(nodes.size());
    }
}

void Workspace::add_fleets(int threads) {
    const int task_nodes = static_cast<int>(nodes.size());
    const auto add_node = [&](int stop, int site, model::Place entry, model::Place exit) {
        nodes.push_back({stop, site});
        modes.push_back({entry, exit});
        return static_cast<int>(nodes.size()) - 1;
    };
    std::vector<SiteNodes> sites(problem.sites.size());
    for (int site = 0; site < std::ssize(sites); ++site) {
        for (const model::Place entry : problem.sites[site].places) {
            sites[site].terminals.push_back(add_node(terminal_stop(), site, entry, entry));
            for (const model::Place exit : problem.sites[site].places) {
                sites[site].transfers.push_back(add_node(transfer_stop(site), site, entry, exit));
            }
        }
    }
    const bool has_open_end = std::ranges::any_of(
        problem.vehicle_types, [](const model::VehicleType& type) { return type.end_site < 0; });
    const int open_end =
        has_open_end ? add_node(terminal_stop(), -1, model::anywhere, model::anywhere) : -1;

    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        const std::size_t group = problem.roads->table_group(type);
        if (leg_costs_.size() <= group) leg_costs_.resize(group + 1);
        std::unique_ptr<LegCosts>& legs = leg_costs_[group];
        if (!legs) {
            legs =
                std::make_unique<LegCosts>(problem, type, modes, task_nodes, uses.times, threads);
        }
        fleets.push_back(fleet_of(*this, type, sites, open_end));
        fleets.back().legs = legs.get();
        uses.varying_legs |= legs->varies_by_hour() || legs->prices_load();
    }
    uses.times |= uses.varying_legs;
}

/// One task of a priority outweighs all the tasks below it.
void Workspace::rank_priorities() {
    std::map<int, double> levels;
    for (const model::Task& task : problem.tasks) {
        if (task.skip_cost == never) ++levels[task.priority];
    }
    uses.priorities = levels.size() > 1 || uses.optional_tasks;
    double below = 0;
    for (auto& [priority, count_then_weight] : levels) {
        const double weight = below + 1;
        below += count_then_weight * weight;
        // Sums of weights must stay exact in a double; beyond that, levels merely double.
        constexpr double exact_limit = 1e12;
        if (below > exact_limit) below = 2 * weight;
        count_then_weight = weight;
    }
    for (const model::Task& task : problem.tasks) {
        importance.push_back(task.skip_cost == never ? levels[task.priority] : 0);
    }
}

void Workspace::find_neighbours(int threads) {
    neighbour_count_ = std::clamp(task_count - 1, 0, most_neighbours);
    neighbours_.resize(task_count * neighbour_count_);
    reach.assign(task_count, 0);
    remoteness.assign(task_count, no_way);
    transfer_distance.assign(task_count, no_way);
    parallel_for(task_count, threads, [&](std::size_t index, int) {
        const int task = static_cast<int>(index);
        const auto serves = [&](const Fleet& fleet) { return fleet.may_serve[task] != 0; };
        const auto server = std::ranges::find_if(fleets, serves);
        const LegCosts& legs = *(server == fleets.end() ? fleets.front() : *server).legs;

        std::vector<float> nearness(nodes.size(), no_way);
        for (const int own : nodes_of(task)) {
            const float* from = legs.costs_from(own);
            const float* to = legs.costs_to(own);
            for (std::size_t node = 0; node < nodes.size(); ++node) {
                nearness[node] = std::min({nearness[node], from[node], to[node]});
            }
        }
        for (const Fleet& fleet : fleets) {
            for (const int start : fleet.starts) {
                remoteness[task] = std::min(remoteness[task], nearness[start]);
            }
            for (const int transfer : fleet.last_transfers) {
                transfer_distance[task] = std::min(transfer_distance[task], nearness[transfer]);
            }
        }
        std::vector<std::pair<float, int>> others;
        others.reserve(task_count);
        for (int other = 0; other < task_count; ++other) {
            float least = no_way;
            for (const int node : nodes_of(other)) least = std::min(least, nearness[node]);
            if (other != task) others.emplace_back(least, other);
        }
        const auto kept = others.begin() + static_cast<std::ptrdiff_t>(neighbour_count_);
        std::ranges::nth_element(others, kept);
        std::sort(others.begin(), kept);
        for (std::size_t rank = 0; rank < neighbour_count_; ++rank) {
            neighbours_[task * neighbour_count_ + rank] = others[rank].second;
        }
        constexpr std::size_t typical_rank = 20;
        if (!others.empty())
            reach[task] = others[std::min(typical_rank, neighbour_count_ - 1)].first;
    });
    sparseness = normalised(reach);
}

}  // namespace rahyab::search
