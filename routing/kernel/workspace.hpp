// A problem in the form that the search reads quickly. Threads share it and never change it.
#pragma once

#include <memory>
#include <ranges>
#include <span>
#include <vector>

#include "routing/kernel/leg_costs.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::search {

/// A *node* is one mode of a task, or one way to call at a site. A *stop* is what has a window
/// and a standing time: the tasks, then the transfer at each site, then "start or end of the day".
struct Node {
    int stop = 0;
    int site = -1;
};

/// A vehicle type with the nodes that it may use.
struct Fleet {
    const model::VehicleType* type = nullptr;
    const LegCosts* legs = nullptr;
    int count = 0;
    int most_trips = 1;
    bool unloads_last = false;
    double standing_price = 0;  ///< For a second; LegCosts holds the price of moving.
    std::vector<int> starts;
    std::vector<int> ends;
    std::vector<int> transfers;
    std::vector<int> last_transfers;  ///< Those that do not turn round.
    std::vector<double> limits;       ///< The capacity with its tolerance.
    std::vector<double> shares;       ///< The share of the capacity in one unit of each dimension.
    std::vector<char> may_serve;      ///< By task: allowed, and not too large.
};

/// The rules in use. One that is off costs nothing in the inner loops.
struct Features {
    bool modes = false;    ///< Some call can be made in more than one way.
    bool streets = false;  ///< Some task is driven along.
    bool trips = false;    ///< Some vehicle may make several.
    bool task_windows = false;
    bool times = false;
    bool day_length = false;    ///< A day's length is priced or limited, or it holds a break.
    bool varying_legs = false;  ///< A leg's cost depends on the hour or the load.
    bool gaps = false;
    bool floors = false;
    bool optional_tasks = false;
    bool priorities = false;  ///< Tasks differ in importance.
    bool compactness = false;
    bool fixed_costs = false;
};

class Workspace {
public:
    /// The problem must outlive the workspace. Its windows, shifts and gaps may be tightened
    /// between searches; nothing else in it may change.
    Workspace(const model::Problem& problem, int threads);

    const model::Problem& problem;
    const int task_count;
    const int dimensions;
    Features uses;
    std::vector<Node> nodes;
    std::vector<model::Mode> modes;  ///< By node.
    std::vector<double> standing;    ///< Seconds, by stop.
    std::vector<Fleet> fleets;       ///< By vehicle type.
    /// By task, what leaving it out adds to Score::missing; 0 for an optional one.
    std::vector<double> importance;
    std::vector<int> follower;      ///< By task, its next repeat visit or -1.
    std::vector<float> remoteness;  ///< By task, the cost of reaching it from the nearest start.
    std::vector<float> transfer_distance;  ///< Likewise from the nearest transfer site.

    std::vector<double> reach;  ///< By task, the cost of driving to a typical near task.
    /// By task, around 1: how large changes in cost are near it, compared with elsewhere.
    std::vector<double> sparseness;
    std::vector<char> has_narrow_window;  ///< By task: open for a small part of the day.

    bool is_task(int stop) const { return stop < task_count; }
    int transfer_stop(int site) const { return task_count + site; }
    int terminal_stop() const { return static_cast<int>(standing.size()) - 1; }

    auto nodes_of(int task) const {
        return std::views::iota(task_nodes_[task].first, task_nodes_[task].second);
    }
    const double* demand(int task) const { return demands_.data() + task * dimensions; }

    /// Other tasks, the most likely to come just before or after this one first.
    std::span<const int> neighbours(int task) const {
        return {neighbours_.data() + task * neighbour_count_, neighbour_count_};
    }

private:
    void add_task_nodes();
    void add_fleets(int threads);
    void rank_priorities();
    void find_neighbours(int threads);

    std::vector<std::pair<int, int>> task_nodes_;
    std::vector<double> demands_;
    std::vector<std::unique_ptr<LegCosts>> leg_costs_;  ///< By table group.
    std::size_t neighbour_count_ = 0;
    std::vector<int> neighbours_;
};

}  // namespace rahyab::search
