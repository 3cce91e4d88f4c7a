// Weeks of over 400 chores, whose days are chosen by estimates alone.
#include <map>

#include "routing/dispatch/replan/earlier_day.hpp"
#include "routing/dispatch/week/routes/crews.hpp"
#include "routing/dispatch/week/routes/twins.hpp"
#include "routing/dispatch/week/side_by_side.hpp"
#include "routing/dispatch/week/week_search.hpp"
#include "tests/routing/dispatch/week/weeks.hpp"
#include "tests/support/random_problem.hpp"

namespace rahyab::dispatch {
namespace {

constexpr int bins = 440;
const search::Options steps{.iterations = 20'000, .threads = 2};

LeadDays leads_of(const std::vector<Pattern>& patterns) {
    return lead_days(week_of(bins_at({}, 1, 1), friday_off, {}), patterns);
}

/// The fleet and the cost.
std::pair<int, double> standing(const Week& week) {
    const WeekPlan plan = plan_week(week, steps);
    return {fleet_needed(week, plan).front(), cost_of(week, plan)};
}

TEST_CASE("the lead days are the busiest ones that share no work") {
    const LeadDays halves = leads_of({0b0010101, 0b0010001, 0b0101010, 0b0100010});
    CHECK(halves.leads == std::vector{true, true, false, false, false, false});
    CHECK(halves.share_of_visits == Approx(0.4));
    CHECK(leads_of({friday_off}).leads == std::vector{true, false, false, false, false, false});
    CHECK(leads_of({0b0000101, 0b0000100}).leads ==
          std::vector{false, false, true, false, false, false});
    const LeadDays once = leads_of({0b0000001, 0b0000100, 0b0001000});
    CHECK(once.leads == std::vector{true, false, true, true, false, false});
    CHECK(once.share_of_visits == 1);
}

TEST_CASE("days side by side are each searched once, with the steps of those that rest") {
    const int threads = GENERATE(1, 2, 3, 8);
    std::vector<std::int64_t> thread_steps(4);
    double done = 0;
    search_side_by_side(
        {{0, 10}, {2, 30}, {3, 20}}, {.iterations = 1200, .threads = threads}, 6,
        [&](std::size_t day, const search::Options& options) {
            thread_steps[day] += options.iterations.value_or(0) * options.threads;
        },
        [&](double share) {
            CHECK(share > done);
            done = share;
        });
    CHECK(thread_steps == std::vector<std::int64_t>{2400, 0, 2400, 2400});
    CHECK(done == 1);
}

TEST_CASE("under any mix of rules, each day of a large week is legal and serves only what is due") {
    const int seed = GENERATE(range(0, 3));
    CAPTURE(seed);
    Random random(seed);
    model::Problem problem =
        testing::RandomProblem(540, testing::Rules::drawn(random), random).problem;
    std::vector<int> visits;
    for (model::Task& task : problem.tasks) {
        scale_amounts(task, 0.25);
        visits.push_back(random.between(1, 3));
    }
    const Week week = week_of(problem, 0b0011011, visits);
    REQUIRE(week.choices.size() > 400);
    const WeekPlan plan = plan_week(week, {.iterations = 100, .threads = 2});
    for (std::size_t day = 0; day < week.days.size(); ++day)
        check_day(week.days[day], plan, plan.plans[day]);
}

TEST_CASE("a large week that is stopped at any of its reports is still whole") {
    const Week week = town_week(6000, bins);
    int reports_left = GENERATE(1, 2, 3, 5);
    std::atomic<bool> stop = false;
    const auto count_down = [&](const search::Progress&) { stop = --reports_left <= 0; };
    const WeekPlan plan = plan_week(
        week, {.iterations = 500, .threads = 2, .stop = &stop, .on_progress = count_down});
    REQUIRE(stop);
    CHECK(cost_of(week, plan) > 0);
}

TEST_CASE("a large week needs no more trucks than halves or stripes, and costs less than stripes") {
    const Week week = town_week(6000, bins);
    const auto chosen = standing(week);
    const auto halves = standing(in_bands(week, {0b0010001, 0b0100010}));
    const auto stripes = standing(in_bands(week, {0b0001001, 0b0010010, 0b0100100}));
    CAPTURE(chosen.first, chosen.second, halves.first, halves.second, stripes.first,
            stripes.second);
    CHECK(chosen.first <= halves.first);
    CHECK(chosen < stripes);
}

TEST_CASE("with windows and vehicles that cost nothing, a large week still beats stripes") {
    Week week = town_week(5000, bins);
    for (Weekday& day : week.days) {
        day.problem.vehicle_types.front().fixed_cost = 0;
        for (int bin = 0; bin < bins; bin += 3)
            day.problem.tasks[bin].window = {bin % 4 * 1000.0, bin % 4 * 1000.0 + 1800};
    }
    const auto chosen = standing(week);
    const auto stripes = standing(in_bands(week, {0b0001001, 0b0010010, 0b0100100}));
    CAPTURE(chosen.first, chosen.second, stripes.first, stripes.second);
    CHECK(chosen < stripes);
}

TEST_CASE("in a large week, the days that follow keep the crews of the lead day") {
    Week week = town_week(9000, bins);
    std::ranges::fill(week.choices, std::vector<Pattern>{0b0010101});
    const WeekPlan plan = plan_week(week, steps);
    CHECK(cost_of(week, plan) > 0);
    const Roster roster = name_crews(week, plan);
    REQUIRE(roster[2].size() >= 3);
    std::map<int, Crew> on_monday;
    int kept = 0;
    for (const std::size_t day : {2, 4}) {
        for (std::size_t route = 0; route < roster[day].size(); ++route) {
            for (const int bin : tasks_on(plan.plans[day].routes[route])) {
                const auto [entry, is_new] = on_monday.emplace(bin, roster[day][route]);
                if (!is_new && entry->second == roster[day][route]) ++kept;
            }
        }
    }
    CHECK(kept >= 0.9 * bins);
}

TEST_CASE("a smaller fleet that a large week passes over is named, and does the work") {
    int named = 0;
    for (const double shift : {3300, 3750, 3800, 3830, 3860, 3890, 3920, 5000}) {
        CAPTURE(shift);
        Week week = town_week(shift, bins);
        const WeekPlan plan = plan_week(week, steps);
        const int smaller = plan.smaller_fleet.value_or(0);
        if (smaller == 0) continue;
        ++named;
        REQUIRE(smaller == fleet_needed(week, plan).front() - 1);
        for (Weekday& day : week.days) day.problem.vehicle_types.front().count = smaller;
        const WeekPlan tight = plan_week(week, steps);
        CHECK(cost_of(week, tight) > 0);
        CHECK(!tight.smaller_fleet);
    }
    CHECK(named > 0);
}

}  // namespace
}  // namespace rahyab::dispatch
