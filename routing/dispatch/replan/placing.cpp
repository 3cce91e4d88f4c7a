#include "routing/dispatch/replan/placing.hpp"

#include <algorithm>

#include "routing/dispatch/replan/holds.hpp"
#include "routing/kernel/gate/gaps.hpp"
#include "routing/search/drivers/part.hpp"
#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {
namespace {

using kernel::Gap;
using kernel::Itinerary;
using model::CallKind;

/// Less is better.
struct Verdict {
    std::size_t broken_rules = 0;
    double objective = 0;

    auto operator<=>(const Verdict&) const = default;
};

Verdict verdict_on(const model::Problem& problem, const Itinerary& itinerary) {
    const model::Evaluation day = evaluate(problem, kernel::complete(problem, {itinerary}));
    return {day.violations.size(), day.totals.cost + day.totals.penalty};
}

Itinerary with_task(Itinerary itinerary, int task, const Gap& gap) {
    itinerary.entries.insert(itinerary.entries.begin() + gap.entry, {CallKind::task, task});
    return itinerary;
}

/// Drives the day for each of a task's nearest gaps; for fewer of them if there are many tasks.
Itinerary placed_one_by_one(const model::Problem& problem, const EarlierDay& day) {
    constexpr std::size_t most_trials = 60;
    constexpr std::size_t most_gaps = 20;
    const std::size_t trials = std::min(most_trials / day.unplaced.size(), most_gaps);
    Itinerary itinerary = day.itinerary;
    for (const int task : day.unplaced) {
        const std::vector<Gap> gaps = gaps_for(problem, itinerary, task);
        std::vector<Verdict> verdicts;
        for (std::size_t gap = 0; gap < std::min(trials, gaps.size()); ++gap) {
            verdicts.push_back(verdict_on(problem, with_task(itinerary, task, gaps[gap])));
        }
        const auto best = std::min_element(verdicts.begin(), verdicts.end()) - verdicts.begin();
        itinerary = with_task(itinerary, task, gaps[best]);
    }
    return itinerary;
}

bool holds_in_order(const Itinerary& whole, const Itinerary& listed) {
    auto next = listed.entries.begin();
    for (const Itinerary::Entry& entry : whole.entries) {
        if (next != listed.entries.end() && next->kind == entry.kind && next->index == entry.index)
            ++next;
    }
    return next == listed.entries.end();
}

}  // namespace

void insert_nearest(const model::Problem& problem, int task, Itinerary& itinerary) {
    const Gap nearest = gaps_for(problem, itinerary, task).front();
    itinerary = with_task(std::move(itinerary), task, nearest);
}

model::Route mend_in_order(const model::Problem& problem, const EarlierDay& day) {
    const std::vector<EarlierDay> days{day};
    model::Problem tied = Holds(problem, days, Keep::order, {}).tied_problem();
    for (const int task : day.unplaced) tied.tasks[task].is_in_focus = true;
    model::Plan start = kernel::complete(problem, {day.itinerary});
    drop_strangers(tied, start);
    std::vector<int> idle(problem.vehicle_types.size());
    idle[day.type()] = start.routes.empty() ? 1 : 0;
    const search::Part part(tied, start.routes, day.all_tasks(), idle);

    constexpr std::int64_t least_steps = 1000;
    constexpr std::int64_t steps_a_task = 100;
    search::Options options{.iterations = least_steps + steps_a_task * std::ssize(day.unplaced),
                            .start = &part.plan};
    options.is_warm = day.unplaced.size() < part.tasks.size() / 2;
    std::vector<model::Route> routes = part.in_whole(search::solve(part.problem, options));
    return routes.empty() ? model::Route{day.type()} : std::move(routes.front());
}

Itinerary with_best_places(const model::Problem& problem, const EarlierDay& day) {
    if (day.unplaced.empty()) return day.itinerary;
    Itinerary simple = placed_one_by_one(problem, day);
    const model::Route mended = mend_in_order(problem, day);
    if (tasks_on(mended).size() < day.all_tasks().size()) return simple;

    Itinerary searched = kernel::itinerary_of(mended);
    searched.not_before = day.itinerary.not_before;
    const Verdict of_simple = verdict_on(problem, simple);
    const Verdict of_searched = verdict_on(problem, searched);
    const bool is_better = of_searched.broken_rules < of_simple.broken_rules ||
                           (of_searched < of_simple && holds_in_order(searched, day.itinerary));
    return is_better ? searched : simple;
}

}  // namespace rahyab::dispatch
