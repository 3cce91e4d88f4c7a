// A problem in the form that the optimisers read quickly. Threads share it and never change it.
#pragma once

#include <memory>
#include <optional>
#include <ranges>
#include <span>
#include <vector>

#include "routing/kernel/tables/legs.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::kernel {

/// One mode of a task in one of its windows, or one way to call at a site.
struct Node {
    int task = -1;
    int site = -1;  ///< -1 also for the end of a day that stops anywhere.
    bool is_transfer = false;
};

struct BreakRule {
    Seconds open;
    Seconds close;
    Seconds length;
    Seconds after{model::never};
    bool may_interrupt_drive = false;

    /// For a day that is back then, and that long, without a break.
    bool is_due(Seconds back, Seconds duration) const {
        constexpr Seconds slack(0.002);
        return back > close + slack || duration > after + slack;
    }
};

/// A vehicle type's limits, with the nodes that it may use.
struct VehicleRules {
    const model::VehicleType* type = nullptr;
    const Legs* legs = nullptr;
    int count = 0;
    int most_trips = 1;
    bool unloads_last = false;
    double fixed_cost = 0;
    double standing_price = 0;  ///< For a second; Legs holds the price of moving.
    Seconds shift_close;
    Seconds longest_day;
    std::optional<BreakRule> driver_break;

    std::vector<int> starts;
    std::vector<int> ends;
    std::vector<int> transfers;
    std::vector<int> last_transfers;  ///< Those that do not turn round.
    std::vector<Amount> capacity;     ///< With its tolerance.
    std::vector<double> shares;       ///< The share of the capacity in one unit of each dimension.
    int weight = 0;                   ///< The dimension that burns fuel.
    std::vector<char> may_serve;      ///< By task: allowed, and not too large.
    /// By site: the capacity of a trip that ends there, which is 0 for what the site refuses.
    std::vector<std::vector<Amount>> capacity_for_site;
    std::vector<Amount> day_capacity;  ///< Empty for no limit.
    std::vector<double> penalties;     ///< By task, where tasks have affinities.

    Seconds hours() const { return min(longest_day, shift_close - Seconds(type->shift.open)); }
};

/// How much of time a scan has to look at.
enum class Timing { none, sums, windows };

/// The rules in use. One that is off costs nothing in the inner loops.
struct Features {
    bool modes = false;      ///< Some call can be made in more than one way.
    bool trips = false;      ///< Some vehicle may make several.
    bool unloading = false;  ///< Some vehicle unloads after its last trip.
    bool times = false;
    bool task_windows = false;  ///< Given, or made to keep gaps.
    bool site_windows = false;
    bool day_length = false;  ///< A day's length is priced or limited, or it holds a break.
    bool breaks = false;
    bool traffic = false;
    bool load_costs = false;
    bool day_metres = false;
    bool day_limits = false;  ///< On a day's metres or tasks.
    bool gaps = false;
    bool floors = false;
    bool optional_tasks = false;
    bool compactness = false;
    bool several_windows = false;  ///< Of one task or site.
    bool ready_times = false;
    bool pickups = false;
    bool streams = false;  ///< Some site refuses a dimension.
    bool day_loads = false;
    bool overtime = false;
    bool affinities = false;
    bool turns = false;

    /// The tables then only estimate what the evaluator measures.
    bool varying_legs() const { return traffic || load_costs; }
};

/// Which orders of the tasks the tables are to serve.
enum class Orders { any, as_listed };

class Workspace {
public:
    /// The problem must outlive the workspace.
    Workspace(const model::Problem& problem, int threads, Orders orders = Orders::any);

    const model::Problem& problem;
    const int task_count;
    const int dimensions;
    const model::PriorityLevels levels;
    const std::vector<int> next_visits;  ///< By task.
    Features uses;
    std::vector<Node> nodes;
    std::vector<model::Mode> modes;    ///< By node.
    std::vector<Seconds> standing;     ///< By node.
    std::vector<model::Window> hours;  ///< By node.
    std::vector<VehicleRules> rules;   ///< By vehicle type.

    bool is_task(int node) const { return node < task_node_count_; }
    bool is_optional(int task) const {
        return levels.of_task[task] == model::PriorityLevels::optional;
    }
    bool is_repeated(int task) const {
        return next_visits[task] >= 0 || problem.tasks[task].follows >= 0;
    }
    int first_node(int task) const { return task_nodes_[task].first; }
    auto nodes_of(int task) const {
        return std::views::iota(task_nodes_[task].first, task_nodes_[task].second);
    }
    /// The nodes for the modes of a task in the same window as this one.
    auto modes_beside(int node) const {
        return std::views::iota(mode_nodes_[node].first, mode_nodes_[node].second);
    }
    /// The tasks before and after one in its vehicle's turns, or -1.
    std::pair<int, int> turn_neighbours(int task) const { return turn_neighbours_[task]; }
    /// The part of a leg's time that is spent on setting up.
    Seconds setup(int from, int to) const;
    const Amount* demand(int task) const { return demands_.data() + task * dimensions; }
    /// Only where there are pickups.
    const Amount* pickup(int task) const { return pickups_.data() + task * dimensions; }
    /// By dimension, of a trip that ends at this node.
    const Amount* capacity_before(const VehicleRules& vehicle, int node) const {
        const bool may_refuse = uses.streams && nodes[node].is_transfer;
        return (may_refuse ? vehicle.capacity_for_site[nodes[node].site] : vehicle.capacity).data();
    }

    /// The node for a call: the one with its mode and the window in which it starts, if there is
    /// one.
    int node_of(const model::Call& call, double start = 0) const;

private:
    void add_task_nodes(Orders orders);
    void add_vehicles();
    void link_turns();
    void add_legs(Orders orders, int threads);

    int task_node_count_ = 0;
    std::vector<std::pair<int, int>> task_nodes_;
    std::vector<std::pair<int, int>> mode_nodes_;       ///< By node of a task.
    std::vector<std::pair<int, int>> turn_neighbours_;  ///< By task.
    std::vector<Amount> demands_;
    std::vector<Amount> pickups_;
    std::vector<std::unique_ptr<Legs>> legs_;  ///< By table group.
};

}  // namespace rahyab::kernel
