#include "routing/model/problem.hpp"

#include <algorithm>

#include "routing/model/tolerance.hpp"

namespace rahyab::model {

double Hours::first_start(double time) const {
    time = std::max(time, open);
    for (const Window& spell : shut) {
        const bool is_inside = time > spell.open + time_tolerance && time < spell.close;
        if (is_inside && spell.close <= close) return spell.close;
    }
    return time;
}

std::vector<Window> Hours::windows() const {
    std::vector<Window> spells;
    double from = open;
    for (const Window& spell : shut) {
        if (spell.close > close) break;
        if (spell.open >= from) spells.push_back({from, spell.open});
        from = std::max(from, spell.close);
    }
    spells.push_back({from, close});
    return spells;
}

Hours open_in(std::vector<Window> windows) {
    std::ranges::sort(windows, {}, &Window::open);
    Hours hours = windows.front();
    for (const Window& window : windows) {
        if (window.open > hours.close) hours.shut.push_back({hours.close, window.open});
        hours.close = std::max(hours.close, window.close);
    }
    return hours;
}

bool may_serve(const Task& task, int vehicle_type) {
    return task.vehicle_types.empty() ||
           std::ranges::find(task.vehicle_types, vehicle_type) != task.vehicle_types.end();
}

double stranger_penalty(const Task& task, int vehicle_type) {
    double penalty = 0;
    for (const Affinity& affinity : task.affinities) {
        if (std::ranges::count(affinity.vehicle_types, vehicle_type) == 0)
            penalty += affinity.penalty;
    }
    return penalty;
}

double setup_seconds(const Task* before, const Task& task) {
    return before != nullptr && task.spot >= 0 && before->spot == task.spot ? 0
                                                                            : task.setup_seconds;
}

bool takes(const Site& site, const Load& load) {
    return std::ranges::none_of(site.refused, [&](int dimension) { return load[dimension] > 0; });
}

bool can_carry(const Problem& problem, const VehicleType& type, const Task& task) {
    constexpr double slack = 1 + load_tolerance / 2;
    for (std::size_t d = 0; d < task.demand.size(); ++d) {
        const double pickup = task.pickup.empty() ? 0 : task.pickup[d];
        if (std::max(task.demand[d], pickup) > type.capacity[d] * slack) return false;
        if (!type.most_load.empty() && task.demand[d] + pickup > type.most_load[d] * slack)
            return false;
    }
    return !unloads_after_last_trip(problem, type) ||
           std::ranges::any_of(type.transfer_sites,
                               [&](int site) { return takes(problem.sites[site], task.demand); });
}

int weight_dimension(const Problem& problem, const VehicleType& type) {
    const auto first = std::ranges::find_if(type.capacity, [](double most) { return most > 0; });
    if (first == type.capacity.end() || type.capacity[problem.weight_dimension] > 0)
        return problem.weight_dimension;
    return static_cast<int>(first - type.capacity.begin());
}

int first_visit(const Problem& problem, int task) {
    while (problem.tasks[task].follows >= 0) task = problem.tasks[task].follows;
    return task;
}

std::vector<int> next_visits(const Problem& problem) {
    std::vector<int> next(problem.tasks.size(), -1);
    for (int task = 0; task < std::ssize(problem.tasks); ++task) {
        if (problem.tasks[task].follows >= 0) next[problem.tasks[task].follows] = task;
    }
    return next;
}

Problem without_tasks(const Problem& problem) {
    return {problem.dimensions,      problem.weight_dimension, problem.flow,
            problem.unload_in_order, problem.preferences,      {},
            problem.sites,           problem.vehicle_types,    problem.roads};
}

bool unloads_after_last_trip(const Problem& problem, const VehicleType& type) {
    return problem.flow == Flow::collection && !type.transfer_sites.empty();
}

}  // namespace rahyab::model
