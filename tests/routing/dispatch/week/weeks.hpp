// Weeks on a plane, and checks of their plans.
#pragma once

#include "routing/base/random.hpp"
#include "routing/dispatch/week/calendar/week.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"

namespace rahyab::dispatch {

constexpr Pattern friday_off{0b0111111};

/// Each task is a chore, but for repeat visits, which share that of their first.
inline Week week_of(const model::Problem& problem, Pattern working,
                    const std::vector<int>& visits) {
    Week week;
    std::vector<int> chore_of;
    for (const model::Task& task : problem.tasks) {
        const int next = static_cast<int>(week.choices.size());
        chore_of.push_back(task.follows < 0 ? next : chore_of[task.follows]);
        if (task.follows < 0) week.choices.push_back(even_patterns(working, visits[next]));
    }
    for (int day = 0; day < days_in_week; ++day) {
        if (working[day]) week.days.push_back({day, problem, chore_of});
    }
    return week;
}

/// Bins that gather 1 a day, around a depot at which trucks also unload.
inline model::Problem bins_at(std::vector<model::Point> points, double capacity, double shift) {
    model::Problem problem{.dimensions = {"kg"}};
    for (int bin = 0; bin < std::ssize(points); ++bin) {
        problem.tasks.push_back({std::to_string(bin), points[bin], {{bin, bin}}, {1}, 20});
    }
    problem.sites.push_back({"depot", {}, {static_cast<int>(points.size())}});
    points.emplace_back();
    problem.vehicle_types.push_back({.id = "truck",
                                     .count = 10,
                                     .capacity = {capacity},
                                     .shift = {0, shift},
                                     .transfer_sites = {0},
                                     .fixed_cost = 100});
    problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
    return problem;
}

inline double cost_of(const Week& week, const WeekPlan& plan) {
    double cost = 0;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        const search::Part due = due_on(week.days[day], plan.patterns, plan.plans[day]);
        const model::Evaluation evaluation = evaluate(due.problem, due.plan);
        REQUIRE((evaluation.feasible() && evaluation.unserved.empty()));
        cost += evaluation.totals.cost;
    }
    return cost;
}

/// Works out what is due without due_on(), which the search itself relies on.
inline void check_day(const Weekday& day, const WeekPlan& week, const model::Plan& plan) {
    model::Problem problem = day.problem;
    std::vector<int> gathered;
    for (std::size_t task = 0; task < problem.tasks.size(); ++task) {
        const Pattern pattern = week.patterns[day.chore_of[task]];
        int days = 1;
        while (!pattern[(day.number + 7 - days) % 7]) ++days;
        gathered.push_back(pattern[day.number] ? days : 0);
        for (double& amount : problem.tasks[task].demand) amount *= days;
        for (double& amount : problem.tasks[task].pickup) amount *= days;
    }
    REQUIRE(evaluate(problem, plan).feasible());
    for (const model::Route& route : plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind == model::CallKind::task) REQUIRE(gathered[call.index] > 0);
        }
    }
}

/// A town of bins with two and three visits by turns.
inline Week town_week(double shift, int bins = 120) {
    Random random(8);
    std::vector<model::Point> points(bins);
    std::vector<int> visits;
    for (model::Point& point : points) {
        point = {random.uniform(-300, 300), random.uniform(-300, 300)};
        visits.push_back(2 + static_cast<int>(visits.size() % 2));
    }
    return week_of(bins_at(points, 60, shift), friday_off, visits);
}

/// As a ruler cuts it, with `twice` for the bins with two visits from west to east.
inline Week in_bands(Week week, const std::vector<Pattern>& twice) {
    const std::vector<Pattern> thrice{0b0010101, 0b0101010};
    for (std::size_t bin = 0; bin < week.choices.size(); ++bin) {
        const std::vector<Pattern>& bands = week.choices[bin].front().count() == 2 ? twice : thrice;
        const double share = (week.days.front().problem.tasks[bin].point.x + 300) / 600;
        week.choices[bin] = {bands[static_cast<int>(share * static_cast<double>(bands.size()))]};
    }
    return week;
}

}  // namespace rahyab::dispatch
