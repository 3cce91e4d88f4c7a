#include "routing/dispatch/week/twins.hpp"

#include <map>

#include "routing/kernel/gate/complete.hpp"

namespace rahyab::dispatch {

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

}  // namespace rahyab::dispatch
