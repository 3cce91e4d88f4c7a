#include "routing/dispatch/week/routes/twins.hpp"

#include <map>

#include "routing/kernel/gate/complete.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::dispatch {
namespace {

bool are_twins(const Week& week, const WeekPlan& plan, std::size_t first, std::size_t second) {
    const int one = week.days[first].number;
    const int other = week.days[second].number;
    int both = 0;
    int either = 0;
    for (const Pattern pattern : plan.patterns) {
        if (pattern[one] && pattern[other]) ++both;
        if (pattern[one] || pattern[other]) ++either;
    }
    constexpr double nearly_all = 0.8;
    return both > 0 && both >= nearly_all * either;
}

/// The orders of the routes of day `from`, on the roads and with the work of day `to`.
model::Plan borrow_routes(const Week& week, const WeekPlan& plan, std::size_t from,
                          std::size_t to) {
    const search::Part due = due_on(week.days[to], plan.patterns, {});
    std::map<int, std::vector<int>> due_tasks;  // By chore.
    for (int task = 0; task < std::ssize(due.tasks); ++task) {
        due_tasks[week.days[to].chore_of[due.tasks[task]]].push_back(task);
    }
    // A chore's tasks are matched in their order.
    std::vector<int> match;
    std::map<int, std::size_t> matched;
    for (const int chore : week.days[from].chore_of) {
        const std::size_t place = matched[chore]++;
        match.push_back(place < due_tasks[chore].size() ? due_tasks[chore][place] : -1);
    }

    std::vector<kernel::Itinerary> itineraries;
    for (const model::Route& route : plan.plans[from].routes) {
        kernel::Itinerary& own = itineraries.emplace_back(kernel::Itinerary{route.vehicle_type});
        for (const auto& [kind, index] : kernel::itinerary_of(route).entries) {
            if (kind == model::CallKind::task) {
                if (match[index] >= 0) own.entries.push_back({kind, match[index]});
            } else if (!own.entries.empty() && own.entries.back().kind == model::CallKind::task) {
                own.entries.push_back({kind, index});
            }
        }
    }
    return {due.in_whole(kernel::complete(due.problem, itineraries))};
}

}  // namespace

void start_twins_alike(const Week& week, WeekPlan& plan) {
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        for (std::size_t earlier = 0; earlier < day; ++earlier) {
            if (!are_twins(week, plan, earlier, day)) continue;
            plan.plans[day] = borrow_routes(week, plan, earlier, day);
            break;
        }
    }
}

WeekPlan with_shared_routes(const Week& week, const Judged& judged, int threads) {
    constexpr double allowance = 0.005;
    WeekPlan plan = judged.plan;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        for (std::size_t earlier = 0; earlier < day; ++earlier) {
            if (!are_twins(week, plan, earlier, day)) continue;
            model::Plan routes = borrow_routes(week, plan, earlier, day);
            const search::Part due = due_on(week.days[day], plan.patterns, routes);
            const model::Evaluation borrowed = evaluate(due.problem, due.plan, threads);
            model::Rank own = rank_of(due.problem, judged.evaluations[day]);
            own.objective *= 1 + allowance;
            if (!borrowed.feasible() || own.beats(rank_of(due.problem, borrowed))) continue;
            plan.plans[day] = std::move(routes);
            break;
        }
    }
    return plan;
}

}  // namespace rahyab::dispatch
