#include <numeric>
#include <set>

#include "routing/dispatch/replan/earlier_day.hpp"
#include "routing/dispatch/week/days/kept_days.hpp"
#include "routing/dispatch/week/days/survey.hpp"
#include "routing/dispatch/week/routes/crews.hpp"
#include "routing/dispatch/week/routes/regroup.hpp"
#include "routing/dispatch/week/week_search.hpp"
#include "routing/model/evaluator.hpp"
#include "tests/routing/dispatch/week/weeks.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

namespace rahyab::dispatch {
namespace {

/// Villages of equally many bins on a circle.
std::vector<model::Point> villages(int count, int bins, Random& random) {
    std::vector<model::Point> points;
    for (int village = 0; village < count; ++village) {
        const double angle = 2 * std::numbers::pi * village / count;
        for (int bin = 0; bin < bins; ++bin) {
            points.push_back({500 * std::cos(angle) + random.uniform(-40, 40),
                              500 * std::sin(angle) + random.uniform(-40, 40)});
        }
    }
    return points;
}

TEST_CASE("under any mix of rules, each day is legal and serves only what is due") {
    for (int seed = 0; seed < 30; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const int tasks = random.between(1, 25);
        model::Problem problem =
            testing::RandomProblem(tasks, testing::Rules::drawn(random), random).problem;
        const Pattern working(random.between(1, 127));
        std::vector<int> visits;
        for (model::Task& task : problem.tasks) {
            scale_amounts(task, 0.25);
            visits.push_back(random.between(1, static_cast<int>(working.count())));
        }
        const Week week = week_of(problem, working, visits);
        const WeekPlan plan = plan_week(week, {.iterations = 300, .threads = 1 + seed % 2});
        for (std::size_t chore = 0; chore < week.choices.size(); ++chore) {
            REQUIRE(std::ranges::count(week.choices[chore], plan.patterns[chore]) == 1);
        }
        for (std::size_t day = 0; day < week.days.size(); ++day) {
            check_day(week.days[day], plan, plan.plans[day]);
        }
    }
}

TEST_CASE("six villages that are served once a week get a day each and share one truck") {
    Random random(1);
    const Week week =
        week_of(bins_at(villages(6, 15, random), 200, 2500), friday_off, std::vector<int>(90, 1));
    const WeekPlan plan = plan_week(week, {.iterations = 1000});
    std::set<unsigned long> days;
    for (int bin = 0; bin < 90; ++bin) {
        CHECK(plan.patterns[bin] == plan.patterns[bin - bin % 15]);
        days.insert(plan.patterns[bin].to_ulong());
    }
    CHECK(days.size() == 6);
    CHECK(fleet_needed(week, plan) == std::vector{1});
}

TEST_CASE("chosen days make room for the fixed ones") {
    Random random(2);
    Week week =
        week_of(bins_at(villages(2, 20, random), 200, 2200), friday_off, std::vector<int>(40, 3));
    const Pattern even{0b0010101};
    std::fill_n(week.choices.begin(), 20, std::vector{even});
    const WeekPlan plan = plan_week(week, {.iterations = 1000});
    for (int bin = 20; bin < 40; ++bin) CHECK(plan.patterns[bin] == (friday_off & ~even));
    CHECK(fleet_needed(week, plan) == std::vector{1});
}

TEST_CASE("no way to give whole villages their days needs fewer trucks, or as few for less") {
    const int seed = GENERATE(range(1, 9));
    CAPTURE(seed);
    Random random(seed);
    constexpr int bins = 6;
    Week week = week_of(bins_at(villages(4, bins, random), 100, 2500), 0b0011111,
                        std::vector<int>(4 * bins, 2));
    const std::vector<Pattern> choices{0b0001001, 0b0010010};
    std::ranges::fill(week.choices, choices);
    const WeekPlan chosen = plan_week(week, {.iterations = 2000});
    for (unsigned split = 0; split < 16; ++split) {
        Week fixed = week;
        for (int bin = 0; bin < 4 * bins; ++bin) {
            fixed.choices[bin] = {choices[(split >> (bin / bins)) & 1U]};
        }
        const WeekPlan other = plan_week(fixed, {.iterations = 300});
        CAPTURE(cost_of(week, chosen), cost_of(fixed, other));
        CHECK(std::pair(fleet_needed(week, chosen), cost_of(week, chosen)) <=
              std::pair(fleet_needed(fixed, other), 1.002 * cost_of(fixed, other)));
    }
}

TEST_CASE("chosen days need no more trucks than halves or stripes, and with as many cost less") {
    const double shift = GENERATE(1600, 2100, 2600, 4400, 6000);
    CAPTURE(shift);
    const auto standing = [](const Week& week) {
        const WeekPlan plan = plan_week(week, {.iterations = 20'000});
        return std::pair(fleet_needed(week, plan).front(), cost_of(week, plan));
    };
    const Week week = town_week(shift);
    const auto chosen = standing(week);
    const auto halves = standing(in_bands(week, {0b0010001, 0b0100010}));
    const auto stripes = standing(in_bands(week, {0b0001001, 0b0010010, 0b0100100}));
    CAPTURE(chosen.first, chosen.second, halves.first, halves.second, stripes.first,
            stripes.second);
    CHECK(chosen < std::min(halves, stripes));
}

TEST_CASE("a week never sends out more trucks than there are") {
    const int owned = GENERATE(2, 3);
    Week week = town_week(1750);
    for (Weekday& day : week.days) day.problem.vehicle_types.front().count = owned;
    const WeekPlan plan = plan_week(week, {.iterations = 2000});
    CHECK(fleet_needed(week, plan).front() == owned);
    for (std::size_t day = 0; day < week.days.size(); ++day)
        check_day(week.days[day], plan, plan.plans[day]);
    std::size_t unserved = 0;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        const search::Part due = due_on(week.days[day], plan.patterns, plan.plans[day]);
        unserved += evaluate(due.problem, due.plan).unserved.size();
    }
    CHECK((unserved == 0) == (owned == 3));
}

TEST_CASE("a new bin in a replanned week gets its neighbours' days") {
    Random random(9);
    const Week week =
        week_of(bins_at(villages(2, 20, random), 200, 2200), friday_off, std::vector<int>(40, 3));
    std::vector<Pattern> days(20, 0b0101010);
    days.resize(40, 0b0010101);
    std::vector<Pattern> earlier = days;
    earlier[3] = earlier[30] = 0;
    CHECK(keep_days(week, earlier, 1, 1) == days);
}

TEST_CASE("crews trade whole trips until each has the same bins on every day") {
    // Four trips of equal length, from a depot between them, paired otherwise on the second day.
    const Week week = week_of(bins_at({{100, 0}, {0, 100}, {-100, 0}, {0, -100}}, 6, 500),
                              0b0001001, {2, 2, 2, 2});
    WeekPlan plan{std::vector(4, Pattern(0b0001001))};
    const auto two_trips = [](int first, int second) {
        using enum model::CallKind;
        return kernel::Itinerary{0, {{task, first}, {transfer, 0}, {task, second}}};
    };
    plan.plans = {kernel::complete(week.days[0].problem, {two_trips(0, 1), two_trips(2, 3)}),
                  kernel::complete(week.days[1].problem, {two_trips(0, 2), two_trips(1, 3)})};
    const WeekPlan dealt = regroup_trips(week, judge(week, plan, 1), 1, 1, 1);
    const auto bins_by_route = [](const model::Plan& day) {
        std::set<std::set<int>> all;
        for (const model::Route& route : day.routes) {
            const std::vector<int> bins = tasks_on(route);
            all.emplace(bins.begin(), bins.end());
        }
        return all;
    };
    CHECK(bins_by_route(dealt.plans[0]) == bins_by_route(dealt.plans[1]));
    CHECK(cost_of(week, dealt) == Approx(cost_of(week, plan)));
}

TEST_CASE("bins that are emptied every day keep their crew") {
    Random random(4);
    std::vector<model::Point> points(90);
    for (model::Point& point : points)
        point = {random.uniform(-300, 300), random.uniform(-300, 300)};
    const Week week = week_of(bins_at(points, 12, 2600), friday_off, std::vector<int>(90, 6));
    const WeekPlan plan = plan_week(week, {.iterations = 3000});
    const Roster roster = name_crews(week, plan);
    const std::vector<Crew> usual = usual_crews(week, plan, roster);
    int strangers = 0;
    for (std::size_t day = 0; day < roster.size(); ++day) {
        REQUIRE(std::set(roster[day].begin(), roster[day].end()).size() == roster[day].size());
        for (std::size_t route = 0; route < roster[day].size(); ++route) {
            REQUIRE(roster[day][route].number < fleet_needed(week, plan).front());
            for (const model::Call& call : plan.plans[day].routes[route].calls) {
                if (call.kind == model::CallKind::task && usual[call.index] != roster[day][route])
                    ++strangers;
            }
        }
    }
    REQUIRE(fleet_needed(week, plan).front() >= 3);
    CHECK(strangers <= 54);  // A tenth of the visits.
}

TEST_CASE("the same seed and steps give the same week") {
    Random random(5);
    const Week week =
        week_of(bins_at(villages(5, 10, random), 40, 3000), friday_off, std::vector<int>(50, 2));
    const search::Options options{.iterations = 300, .threads = 2};
    const WeekPlan first = plan_week(week, options);
    const WeekPlan second = plan_week(week, options);
    CHECK(first.patterns == second.patterns);
    CHECK(cost_of(week, first) == cost_of(week, second));
}

TEST_CASE("a week that is stopped at once is still whole") {
    Random random(6);
    const Week week =
        week_of(bins_at(villages(3, 10, random), 40, 3000), friday_off, std::vector<int>(30, 3));
    const std::atomic<bool> stop = true;
    CHECK(cost_of(week, plan_week(week, {.seconds = 600, .stop = &stop})) > 0);
}

TEST_CASE("the nearest points are those that comparing all pairs finds") {
    Random random(7);
    const std::vector<model::Point> points = villages(4, 20, random);
    const std::vector<std::vector<int>> nearest = nearest_points(points, 5);
    for (std::size_t own = 0; own < points.size(); ++own) {
        std::vector<int> all(points.size());
        std::iota(all.begin(), all.end(), 0);
        std::ranges::sort(all, {}, [&](int other) {
            return std::hypot(points[other].x - points[own].x, points[other].y - points[own].y);
        });
        REQUIRE(nearest[own] == std::vector(all.begin() + 1, all.begin() + 6));
    }
}

}  // namespace
}  // namespace rahyab::dispatch
