#include "routing/dispatch/replan/earlier_day.hpp"

#include <algorithm>

#include "routing/base/parallel.hpp"
#include "routing/dispatch/replan/retrace.hpp"

namespace rahyab::dispatch {
namespace {

using model::CallKind;

/// What a day keeps besides its order, from the most to the least.
enum class Fidelity { everything, departure, order };

void move_break(const EarlierBreak& earlier, model::Route& route) {
    std::vector<model::Call>& calls = route.calls;
    std::erase_if(calls,
                  [](const model::Call& call) { return call.kind == CallKind::driver_break; });
    const auto place = std::min<std::ptrdiff_t>(1 + earlier.entries_before, std::ssize(calls) - 1);
    calls.insert(
        calls.begin() + place,
        {.kind = CallKind::driver_break, .index = -1, .is_on_the_way = earlier.is_on_the_way});
}

model::Route route_with(const model::Problem& problem, const EarlierDay& day, Fidelity fidelity) {
    kernel::Itinerary itinerary = day.itinerary;
    if (fidelity == Fidelity::order) itinerary.not_before = 0;
    model::Route route = std::move(kernel::complete(problem, {itinerary}).routes.front());
    if (fidelity != Fidelity::everything || day.has_lost_work) return route;
    if (day.driver_break && problem.vehicle_types[day.type()].driver_break)
        move_break(*day.driver_break, route);
    retrace(problem, day.leg_metres, route);
    return route;
}

/// Together, as repeat visits wait for each other across vehicles.
void measure_days(const model::Problem& problem, std::vector<RedrivenDay>& days, int threads) {
    model::Plan plan = plan_of(days);
    kernel::settle_waits(problem, plan, threads);
    model::Evaluation evaluation = evaluate(problem, plan, threads);
    std::vector<RedrivenDay*> working;
    for (RedrivenDay& day : days) {
        if (day.route.calls.empty()) continue;
        day = {std::move(plan.routes[working.size()]),
               std::move(evaluation.routes[working.size()])};
        working.push_back(&day);
    }
    for (const model::Violation& violation : evaluation.violations) {
        working[violation.route]->violations.push_back(violation);
    }
}

}  // namespace

std::vector<int> EarlierDay::ordered_tasks() const {
    std::vector<int> tasks;
    for (const kernel::Itinerary::Entry& entry : itinerary.entries) {
        if (entry.kind == CallKind::task) tasks.push_back(entry.index);
    }
    return tasks;
}

std::vector<int> EarlierDay::all_tasks() const {
    std::vector<int> tasks = ordered_tasks();
    tasks.insert(tasks.end(), unplaced.begin(), unplaced.end());
    return tasks;
}

std::vector<RedrivenDay> redrive(const model::Problem& problem, const std::vector<EarlierDay>& days,
                                 int threads, Departures departures) {
    std::vector<RedrivenDay> redriven(days.size());
    std::vector<std::size_t> open;
    for (std::size_t day = 0; day < days.size(); ++day) {
        if (days[day].type() != missing_vehicle && !days[day].ordered_tasks().empty())
            open.push_back(day);
    }
    const auto drive_open_days = [&](Fidelity fidelity) {
        std::vector<RedrivenDay> trial = redriven;
        parallel_for(open.size(), threads, [&](std::size_t at, int) {
            trial[open[at]].route = route_with(problem, days[open[at]], fidelity);
        });
        measure_days(problem, trial, threads);
        return trial;
    };
    redriven = drive_open_days(Fidelity::everything);
    for (const Fidelity fidelity : {Fidelity::departure, Fidelity::order}) {
        std::erase_if(open, [&](std::size_t day) { return redriven[day].is_legal(); });
        if (open.empty() || (fidelity == Fidelity::order && departures == Departures::fixed)) break;
        const std::vector<RedrivenDay> trial = drive_open_days(fidelity);
        bool has_changed = false;
        for (const std::size_t day : open) {
            if (trial[day].violations.size() >= redriven[day].violations.size()) continue;
            redriven[day] = trial[day];
            has_changed = true;
        }
        if (has_changed) measure_days(problem, redriven, threads);
    }
    return redriven;
}

model::Plan plan_of(const std::vector<RedrivenDay>& days) {
    model::Plan plan;
    for (const RedrivenDay& day : days) {
        if (!day.route.calls.empty()) plan.routes.push_back(day.route);
    }
    return plan;
}

std::vector<int> tasks_on(const model::Route& route) {
    return EarlierDay{kernel::itinerary_of(route)}.ordered_tasks();
}

}  // namespace rahyab::dispatch
