#include "routing/dispatch/week/routes/twins.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "routing/kernel/gate/complete.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::dispatch {
namespace {

bool are_twins(const Week& week, const std::vector<Pattern>& patterns, std::size_t first,
               std::size_t second) {
    const int one = week.days[first].number;
    const int other = week.days[second].number;
    int both = 0;
    int either = 0;
    for (const Pattern pattern : patterns) {
        if (pattern[one] && pattern[other]) ++both;
        if (pattern[one] || pattern[other]) ++either;
    }
    constexpr double nearly_all = 0.8;
    return both > 0 && both >= nearly_all * either;
}

std::optional<std::size_t> first_twin(const Week& week, const std::vector<Pattern>& patterns,
                                      std::size_t day) {
    for (std::size_t earlier = 0; earlier < day; ++earlier) {
        if (are_twins(week, patterns, earlier, day)) return earlier;
    }
    return std::nullopt;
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

LeadDays lead_days(const Week& week, const std::vector<Pattern>& patterns) {
    const auto chores_on = [&](std::size_t day, Pattern and_any_of = Pattern().set()) {
        return static_cast<double>(std::ranges::count_if(patterns, [&](const Pattern& pattern) {
            return pattern[week.days[day].number] && (pattern & and_any_of).any();
        }));
    };
    std::vector<std::size_t> days;
    double visits = 0;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        visits += chores_on(day);
        if (!first_twin(week, patterns, day)) days.push_back(day);
    }
    std::ranges::stable_sort(days, std::greater{}, chores_on);
    std::vector<bool> leads(week.days.size());
    Pattern leading;
    double lead_visits = 0;
    for (const std::size_t day : days) {
        constexpr double few = 0.2;
        if (chores_on(day, leading) >= few * chores_on(day)) continue;
        leads[day] = true;
        leading.set(week.days[day].number);
        lead_visits += chores_on(day);
    }
    return {std::move(leads), visits > 0 ? lead_visits / visits : 1};
}

WeekPlan without_later_twins(const Week& week, WeekPlan plan) {
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        if (first_twin(week, plan.patterns, day)) plan.plans[day] = {};
    }
    return plan;
}

void start_twins_alike(const Week& week, WeekPlan& plan) {
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        if (const std::optional<std::size_t> twin = first_twin(week, plan.patterns, day))
            plan.plans[day] = borrow_routes(week, plan, *twin, day);
    }
}

WeekPlan with_shared_routes(const Week& week, const Judged& judged, int threads) {
    constexpr double allowance = 0.005;
    WeekPlan plan = judged.plan;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        for (std::size_t earlier = 0; earlier < day; ++earlier) {
            if (!are_twins(week, plan.patterns, earlier, day)) continue;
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
