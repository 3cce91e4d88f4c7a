#include "routing/dispatch/replan/remainder.hpp"

#include <algorithm>
#include <set>

#include "routing/dispatch/replan/holds.hpp"
#include "routing/dispatch/replan/placing.hpp"
#include "routing/kernel/gate/gaps.hpp"
#include "routing/search/drivers/large_search.hpp"
#include "routing/search/drivers/part.hpp"
#include "routing/search/drivers/partition.hpp"

namespace rahyab::dispatch {
namespace {

/// The search will not see the frozen visits to a stop, so their gaps become the others' windows.
void keep_gaps_to(const model::Plan& frozen, model::Problem& problem, int threads) {
    const std::vector<int> next = next_visits(problem);
    if (std::ranges::all_of(next, [](int task) { return task < 0; })) return;
    const model::Evaluation evaluation = evaluate(problem, frozen, threads);
    std::vector<model::Task>& tasks = problem.tasks;
    for (std::size_t route = 0; route < frozen.routes.size(); ++route) {
        const std::vector<model::Call>& calls = frozen.routes[route].calls;
        for (std::size_t at = 0; at < calls.size(); ++at) {
            if (calls[at].kind != model::CallKind::task) continue;
            const double start = evaluation.routes[route].calls[at].start;
            double earliest = start;
            for (int later = next[calls[at].index]; later >= 0; later = next[later]) {
                earliest += tasks[later].least_gap_seconds;
                tasks[later].window.open = std::max(tasks[later].window.open, earliest);
            }
            double latest = start;
            for (int task = calls[at].index; tasks[task].follows >= 0; task = tasks[task].follows) {
                latest -= tasks[task].least_gap_seconds;
                double& close = tasks[tasks[task].follows].window.close;
                close = std::min(close, latest);
            }
        }
    }
}

/// The search of a large problem would send an idle vehicle for absent work, and might deal a task
/// to a part that lacks its vehicle. So each starts in the nearest day that may serve it.
void deal_out(const std::vector<int>& tasks, const model::Problem& problem, model::Plan& plan) {
    std::vector<kernel::Itinerary> days;
    days.reserve(plan.routes.size());
    for (const model::Route& route : plan.routes) days.push_back(kernel::itinerary_of(route));
    std::set<std::size_t> changed;
    for (const int task : tasks) {
        if (problem.tasks[task].turn >= 0) continue;
        std::size_t nearest = days.size();
        double least = model::never;
        for (std::size_t day = 0; day < days.size(); ++day) {
            if (!may_serve(problem.tasks[task], days[day].vehicle_type)) continue;
            const double detour = gaps_for(problem, days[day], task).front().detour;
            if (detour >= least) continue;
            least = detour;
            nearest = day;
        }
        if (nearest == days.size()) continue;
        insert_nearest(problem, task, days[nearest]);
        changed.insert(nearest);
    }
    for (const std::size_t day : changed) {
        plan.routes[day] = kernel::complete(problem, {days[day]}).routes.front();
    }
}

}  // namespace

model::Plan plan_remainder(model::Problem problem, model::Plan plan,
                           const std::vector<bool>& is_frozen, search::Options options) {
    model::Plan frozen;
    model::Plan open;
    for (model::Route& route : plan.routes) {
        (is_frozen[route.vehicle_type] ? frozen : open).routes.push_back(std::move(route));
    }
    keep_gaps_to(frozen, problem, options.threads);
    drop_strangers(problem, open);

    std::vector<int> idle;
    for (int type = 0; type < std::ssize(is_frozen); ++type) {
        const auto working = std::ranges::count(open.routes, type, &model::Route::vehicle_type);
        idle.push_back(
            is_frozen[type] ? 0 : problem.vehicle_types[type].count - static_cast<int>(working));
    }
    std::vector<int> tasks = search::absent_tasks(problem, frozen);
    std::erase_if(tasks, [&](int task) {
        return problem.tasks[task].window.open > problem.tasks[task].window.close;
    });
    search::Part part(problem, open.routes, tasks, idle);
    const auto has_vehicles = [](const model::VehicleType& type) { return type.count > 0; };
    if (std::ranges::none_of(part.problem.vehicle_types, has_vehicles)) return frozen;

    const std::vector<int> absent = search::absent_tasks(part.problem, part.plan);
    options.is_warm = absent.size() < part.tasks.size() / 2;
    // More than a few vehicles' work is better planned region by region.
    constexpr std::size_t most_dealt = 1000;
    if (absent.size() <= most_dealt && search::part_size(part.problem))
        deal_out(absent, part.problem, part.plan);
    options.start = &part.plan;
    for (model::Route& route : part.in_whole(search::solve(part.problem, options))) {
        frozen.routes.push_back(std::move(route));
    }
    return frozen;
}

}  // namespace rahyab::dispatch
