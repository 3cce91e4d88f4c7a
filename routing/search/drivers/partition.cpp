#include "routing/search/drivers/partition.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "routing/kernel/tables/spatial.hpp"
#include "routing/model/simulation.hpp"

namespace rahyab::search {
namespace {

using model::CallKind;
using model::Route;

template <typename Visit>
void for_each_task(const Route& route, Visit visit) {
    for (const model::Call& call : route.calls) {
        if (call.kind == CallKind::task) visit(call.index);
    }
}

int modes_of(const model::Problem& problem, int task) {
    const model::Task& own = problem.tasks[task];
    return static_cast<int>(own.modes.size() * (own.window.shut.size() + 1));
}

struct Group {
    std::vector<Route> routes;
    std::vector<int> loose;
    int modes = 0;
};

/// Half of the time a route is placed by one of its tasks rather than its centre, so that routes
/// that merely cross also meet in a part.
std::vector<Group> group_routes(const model::Problem& problem, const model::Plan& plan, int count,
                                Random& random) {
    std::vector<model::Point> points;
    std::vector<double> weights;
    const bool by_centre = random.chance(0.5);
    for (const Route& route : plan.routes) {
        model::Spread spread;
        model::Point sample;
        for_each_task(route, [&](int task) {
            spread = spread.with(problem.tasks[task].point);
            if (random.below(spread.count) == 0) sample = problem.tasks[task].point;
        });
        points.push_back(by_centre ? spread.centre() : sample);
        weights.push_back(mode_count(problem, route));
    }
    std::vector<Group> groups;
    for (const std::vector<int>& members :
         kernel::split_evenly(points, weights, count, random.uniform(0, std::numbers::pi))) {
        Group& group = groups.emplace_back();
        for (const int member : members) {
            group.routes.push_back(plan.routes[member]);
            group.modes += static_cast<int>(weights[member]);
        }
    }
    return groups;
}

/// Gives each absent task to the group that serves its other visits, or else a task near it. What
/// would make a group too large waits for another round.
void add_absent(const model::Problem& problem, std::vector<int> absent, int modes,
                const std::vector<int>& group_of, std::vector<Group>& groups, Random& random) {
    constexpr int unknown = -1;
    constexpr int scattered = -2;
    std::vector<int> home(problem.tasks.size(), unknown);
    for (int task = 0; task < std::ssize(problem.tasks); ++task) {
        int& chain = home[first_visit(problem, task)];
        if (group_of[task] >= 0)
            chain = chain == unknown || chain == group_of[task] ? group_of[task] : scattered;
    }
    std::vector<int> order = kernel::spatial_order(problem.tasks);
    if (random.chance(0.5)) std::ranges::reverse(order);
    int near = random.below(groups.size());
    for (const int task : order) {
        if (group_of[task] >= 0) near = group_of[task];
        int& chain = home[first_visit(problem, task)];
        if (chain == unknown) chain = near;
    }

    random.shuffle(absent);
    std::ranges::stable_sort(absent, std::greater{}, [&](int task) {
        return std::pair(problem.tasks[task].priority, problem.tasks[task].worth);
    });
    std::vector<int> added(groups.size());
    for (const int task : absent) {
        const int index = home[first_visit(problem, task)];
        if (index == scattered || added[index] >= modes ||
            groups[index].modes + added[index] >= most_part_modes)
            continue;
        added[index] += modes_of(problem, task);
        groups[index].loose.push_back(task);
    }
}

/// Two visits in different parts keep their gap through their windows, cut where the plan has it.
void pin_scattered_visits(const model::Problem& problem, const model::Plan& plan,
                          const std::vector<int>& group_of, std::vector<Part>& parts) {
    for (const Route& route : plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind != CallKind::task) continue;
            const model::Task& task = problem.tasks[call.index];
            const auto in_part = [&](int index) -> model::Task& {
                Part& part = parts[group_of[index]];
                return part.problem.tasks[part.number_of(index)];
            };
            // Not the nearest alone, since a part may come to leave that one out.
            bool is_nearest = true;
            for (int earlier = task.follows; earlier >= 0;
                 earlier = problem.tasks[earlier].follows) {
                if (group_of[earlier] < 0) continue;
                const bool follows_it = std::exchange(is_nearest, false);
                if (group_of[earlier] == group_of[call.index]) continue;
                const double open = std::max(task.window.open, call.not_before);
                in_part(call.index).window.open = open;
                if (follows_it) in_part(call.index).follows = -1;
                double& close = in_part(earlier).window.close;
                close = std::min(close, open - task.least_gap_seconds);
            }
        }
    }
}

/// By group, then type. Groups with absent tasks get them all, in proportion.
std::vector<std::vector<int>> share_idle(const std::vector<int>& idle,
                                         const std::vector<Group>& groups, Random& random) {
    const bool is_complete =
        std::ranges::all_of(groups, [](const Group& group) { return group.loose.empty(); });
    std::vector<double> needs;
    double total = 0;
    for (const Group& group : groups) {
        total += is_complete ? 1 : static_cast<double>(group.loose.size());
        needs.push_back(total);
    }
    std::vector<std::vector<int>> shares(groups.size());
    for (const int count : idle) {
        const double offset = random.uniform();
        int given = 0;
        for (std::size_t group = 0; group < groups.size(); ++group) {
            const int so_far =
                std::min(count, static_cast<int>(count * needs[group] / total + offset));
            shares[group].push_back(so_far - given);
            given = so_far;
        }
    }
    return shares;
}

}  // namespace

int mode_count(const model::Problem& problem) {
    int modes = 0;
    for (int task = 0; task < std::ssize(problem.tasks); ++task) modes += modes_of(problem, task);
    return modes;
}

int mode_count(const model::Problem& problem, const Route& route) {
    int modes = 0;
    for_each_task(route, [&](int task) { modes += modes_of(problem, task); });
    return modes;
}

std::vector<int> idle_vehicles(const model::Problem& problem, const std::vector<Route>& routes) {
    std::vector<int> idle;
    idle.reserve(problem.vehicle_types.size());
    for (const model::VehicleType& type : problem.vehicle_types) idle.push_back(type.count);
    for (const Route& route : routes) --idle[route.vehicle_type];
    return idle;
}

std::vector<int> absent_tasks(const model::Problem& problem, const model::Plan& plan) {
    std::vector<char> is_served(problem.tasks.size());
    for (const Route& route : plan.routes)
        for_each_task(route, [&](int task) { is_served[task] = 1; });
    std::vector<int> absent;
    for (int task = 0; task < std::ssize(problem.tasks); ++task) {
        if (is_served[task] == 0) absent.push_back(task);
    }
    return absent;
}

model::Plan within_fleet(const model::Problem& problem, const model::Plan& plan) {
    std::vector<int> idle = idle_vehicles(problem, {});
    std::vector<char> is_served(problem.tasks.size());
    model::Plan kept;
    for (Route route : plan.routes) {
        if (idle[route.vehicle_type] == 0) continue;
        const double shift_close = problem.vehicle_types[route.vehicle_type].shift.close;
        const model::RouteResult times = simulate(problem, route);
        int modes = 0;
        std::vector<model::Call> calls;
        for (std::size_t at = 0; at < route.calls.size(); ++at) {
            const model::Call& call = route.calls[at];
            if (call.kind == CallKind::task) {
                modes += modes_of(problem, call.index);
                if (times.calls[at].arrive > shift_close || modes > most_part_modes) continue;
                if (std::exchange(is_served[call.index], 1) != 0) continue;
            }
            calls.push_back(call);
        }
        route.calls = std::move(calls);
        if (mode_count(problem, route) == 0) continue;
        --idle[route.vehicle_type];
        kept.routes.push_back(std::move(route));
    }
    return kept;
}

std::vector<std::vector<int>> absent_regions(const model::Problem& problem, const model::Plan& plan,
                                             int modes) {
    std::vector<std::vector<int>> visits(problem.tasks.size());
    for (const int task : absent_tasks(problem, plan))
        visits[first_visit(problem, task)].push_back(task);
    for (const Route& route : plan.routes) {
        for_each_task(route, [&](int task) { visits[first_visit(problem, task)].clear(); });
    }
    int total = 0;
    for (const std::vector<int>& tasks : visits) {
        for (const int task : tasks) total += modes_of(problem, task);
    }
    if (total == 0) return {};
    const int size = total / ((total + modes - 1) / modes) + 1;
    std::vector<std::vector<int>> regions;
    int filled = size;
    for (const int first : kernel::spatial_order(problem.tasks)) {
        if (filled >= size && !visits[first].empty()) {
            regions.emplace_back();
            filled = 0;
        }
        for (const int task : visits[first]) {
            regions.back().push_back(task);
            filled += modes_of(problem, task);
        }
    }
    return regions;
}

std::vector<Part> partition(const model::Problem& problem, const model::Plan& plan, int modes,
                            int threads, Random& random) {
    // Work moves between vehicles only inside a part, so a part should hold several, as long as
    // that does not more than double its size.
    constexpr int least_routes = 3;
    const int total = mode_count(problem);
    const int by_routes =
        std::max(static_cast<int>(plan.routes.size()) / least_routes, total / (2 * modes) + 1);
    int count =
        std::min(static_cast<int>(total * random.uniform(0.85, 1.15)) / modes + 1, by_routes);
    count += (threads - count % threads) % threads;

    std::vector<Group> groups = group_routes(problem, plan, count, random);
    std::vector<int> group_of(problem.tasks.size(), -1);
    for (int index = 0; index < std::ssize(groups); ++index) {
        for (const Route& route : groups[index].routes)
            for_each_task(route, [&](int task) { group_of[task] = index; });
    }

    const std::vector<int> absent = absent_tasks(problem, plan);
    if (!absent.empty()) add_absent(problem, absent, modes, group_of, groups, random);

    const auto idle = share_idle(idle_vehicles(problem, plan.routes), groups, random);
    std::vector<Part> parts;
    parts.reserve(groups.size());
    for (std::size_t index = 0; index < groups.size(); ++index) {
        parts.emplace_back(problem, groups[index].routes, groups[index].loose, idle[index]);
    }
    pin_scattered_visits(problem, plan, group_of, parts);
    return parts;
}

}  // namespace rahyab::search
