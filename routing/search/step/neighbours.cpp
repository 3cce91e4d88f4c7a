#include "routing/search/step/neighbours.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "routing/base/parallel.hpp"
#include "routing/kernel/tables/spatial.hpp"

namespace rahyab::search {
namespace {

using kernel::no_way;

/// Enough for a ruin to reach several trips even where one trip holds all the nearest tasks.
constexpr int most_neighbours = 100;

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

/// The `count` least costs in order, each with its index. A bound from a sample leaves few to sort.
std::vector<std::pair<float, int>> least_of(const std::vector<float>& costs, std::size_t count) {
    constexpr std::size_t stride = 8;
    std::vector<float> sample;
    for (std::size_t at = 0; at < costs.size(); at += stride) sample.push_back(costs[at]);
    std::vector<std::pair<float, int>> least(costs.size());
    std::size_t found = 0;
    for (std::size_t rank = 4 + count / stride; found < count; rank *= 2) {
        float bound = no_way;
        if (rank < sample.size()) {
            std::ranges::nth_element(sample, sample.begin() + static_cast<std::ptrdiff_t>(rank));
            bound = std::min(bound, sample[rank]);
        }
        found = 0;
        for (int index = 0; index < std::ssize(costs); ++index) {
            least[found] = {costs[index], index};
            found += costs[index] <= bound ? 1 : 0;
        }
    }
    least.resize(found);
    std::ranges::sort(least);
    least.resize(count);
    return least;
}

/// Tasks that are hours apart, or that no vehicle may serve both, are farther than they look.
float with_misfit(const kernel::Workspace& work, const kernel::Legs& legs, int task, int other,
                  float cost) {
    constexpr double weight_of_hours = 0.05;
    constexpr double without_common_vehicle = 1.5;
    const auto serves_both = [&](const kernel::VehicleRules& rules) {
        return rules.may_serve[task] != 0 && rules.may_serve[other] != 0;
    };
    double farther =
        std::ranges::any_of(work.rules, serves_both) ? cost : without_common_vehicle * cost;
    const model::Window& own = work.problem.tasks[task].window;
    const model::Window& theirs = work.problem.tasks[other].window;
    const double apart = std::abs(own.open + own.close - theirs.open - theirs.close) / 2;
    const kernel::Leg leg = legs.usual(legs.cell(work.first_node(task), work.first_node(other)));
    if (std::isfinite(apart) && leg.seconds > 0 && kernel::has_way(leg.cost))
        farther += weight_of_hours * apart * leg.cost / leg.seconds;
    return static_cast<float>(farther);
}

}  // namespace

Neighbours::Neighbours(const kernel::Workspace& work, int threads)
    : remoteness(work.task_count, no_way),
      transfer_distance(work.task_count, no_way),
      reach(work.task_count),
      driving_price(work.rules.size(), 1e-9),
      count_(std::clamp(work.task_count - 1, 0, most_neighbours)),
      lists_(work.task_count * count_) {
    double longest_shift = 0;
    for (const model::VehicleType& type : work.problem.vehicle_types) {
        longest_shift = std::max(longest_shift, type.shift.close - type.shift.open);
    }
    for (const model::Task& task : work.problem.tasks) {
        has_narrow_window.push_back(
            static_cast<char>(task.window.close - task.window.open < longest_shift / 2));
    }
    const auto narrow = static_cast<double>(std::ranges::count(has_narrow_window, 1));
    rigidity = std::min(1.0, 4 * narrow / std::max(work.task_count, 1));

    // In the order of the nodes, one task's column of the table is still cached for the next.
    const std::vector<int> order = kernel::spatial_order(work.problem.tasks);
    parallel_for(order.size(), threads,
                 [&](std::size_t at, int) { list_nearest(work, order[at]); });
    sparseness = normalised(reach);
    for (int task = 0; task < work.task_count; ++task) {
        const auto serves = [&](const kernel::VehicleRules& rules) {
            return rules.may_serve[task] != 0;
        };
        const double share = static_cast<double>(std::ranges::count_if(work.rules, serves)) /
                             static_cast<double>(work.rules.size());
        choosiness = std::min(1.0, choosiness + 2 * (1 - share) / work.task_count);
        const double farther =
            (has_narrow_window[task] != 0 ? 2 : 1) * std::pow(std::max(share, 0.1), -0.7);
        near_counts_.push_back(std::min(static_cast<std::size_t>(farther * usual_near), count_));
    }

    for (int task = 0; task < work.task_count && count_ > 0; ++task) {
        const auto cost = [&](const kernel::VehicleRules& rules) {
            return rules.legs->cost(work.first_node(task), work.first_node(of(task).back()));
        };
        if (!std::ranges::all_of(work.rules, kernel::has_way, cost)) continue;
        for (std::size_t type = 0; type < work.rules.size(); ++type)
            driving_price[type] += cost(work.rules[type]);
    }
}

void Neighbours::list_nearest(const kernel::Workspace& work, int task) {
    const auto serves = [&](const kernel::VehicleRules& rules) {
        return rules.may_serve[task] != 0;
    };
    const auto server = std::ranges::find_if(work.rules, serves);
    const kernel::Legs& legs = *(server == work.rules.end() ? work.rules.front() : *server).legs;

    const int nodes = static_cast<int>(work.nodes.size());
    std::vector<float> nearness(nodes, no_way);
    for (const int own : work.nodes_of(task)) {
        const kernel::Legs::Lane from = legs.from(own);
        const kernel::Legs::Lane to = legs.to(own);
        for (int node = 0; node < nodes; ++node) {
            nearness[node] = std::min({nearness[node], from.cost(node), to.cost(node)});
        }
    }
    for (const kernel::VehicleRules& rules : work.rules) {
        for (const int start : rules.starts)
            remoteness[task] = std::min(remoteness[task], nearness[start]);
        for (const int transfer : rules.last_transfers) {
            transfer_distance[task] = std::min(transfer_distance[task], nearness[transfer]);
        }
    }

    if (count_ == 0) return;
    std::vector<float> costs(work.task_count, no_way);
    for (int node = 0; node < nodes && work.is_task(node); ++node) {
        float& least = costs[work.nodes[node].task];
        least = std::min(least, nearness[node]);
    }
    costs[task] = std::numeric_limits<float>::infinity();
    std::vector<std::pair<float, int>> others = least_of(costs, count_);
    constexpr std::size_t typical_rank = 20;
    reach[task] = others[std::min(typical_rank, count_ - 1)].first;

    if (has_narrow_window[task] != 0 || !work.problem.tasks[task].vehicle_types.empty()) {
        for (auto& [cost, other] : others) cost = with_misfit(work, legs, task, other, cost);
        std::ranges::sort(others);
    }
    for (std::size_t rank = 0; rank < count_; ++rank)
        lists_[task * count_ + rank] = others[rank].second;
}

}  // namespace rahyab::search
