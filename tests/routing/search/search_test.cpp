// What holds for every search, on problems too large for brute force.
#include "routing/search/drivers/search.hpp"

#include <stdexcept>

#include "routing/base/lockstep.hpp"
#include "routing/kernel/gate/complete.hpp"
#include "routing/kernel/gate/conversion.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/search/drivers/large_search.hpp"
#include "routing/search/drivers/scouting.hpp"
#include "routing/search/drivers/ties.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

using namespace rahyab;
using namespace rahyab::model;
using namespace rahyab::testing;

namespace {

std::vector<int> order_of(const Plan& plan) {
    std::vector<int> order;
    for (const Route& route : plan.routes) {
        for (const Call& call : route.calls)
            order.insert(order.end(), {call.index, call.mode.entry});
    }
    return order;
}

}  // namespace

TEST_CASE("the search's own cost and feasibility are the evaluator's") {
    const int seed = GENERATE(range(0, 240));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random);
    rules.traffic = random.chance(0.4);
    rules.load_cost = random.chance(0.4);
    if (seed >= 200) rules.gaps = rules.hourly_cost = rules.longest_day = rules.preferences = true;
    rules.day_limits = seed >= 220;
    const Problem problem = RandomProblem(25, rules, random).problem;
    const search::Options options{.iterations = 600, .threads = 1 + seed % 2};
    const search::Result outcome = search_whole(problem, options, search::Budget(options));
    const Evaluation evaluation = evaluate(problem, outcome.plan);
    CHECK(evaluation.feasible());
    // A street is timed from the start of each period, which is inexact if it outlasts one.
    const double tolerance = rules.traffic && rules.streets ? 1e-2 : 1e-5;
    CHECK(evaluation.objective() == Approx(outcome.objective).epsilon(tolerance));
}

TEST_CASE("a plan keeps its windows even if the traffic tables are too hopeful") {
    const int seed = GENERATE(range(0, 20));
    CAPTURE(seed);
    Random random(seed);
    RandomProblem made(
        20, {.windows = true, .transfers = true, .driver_break = seed % 2 == 0, .traffic = true},
        random);
    made.problem.vehicle_types[0].count = 20;
    const Evaluation exact =
        evaluate(made.problem, search::solve(made.problem, {.iterations = 2000}));
    made.roads->table_error = 0.95;
    const Evaluation hopeful =
        evaluate(made.problem, search::solve(made.problem, {.iterations = 2000}));
    CHECK(hopeful.feasible());
    CHECK(hopeful.unserved.size() <= exact.unserved.size());
}

TEST_CASE("a vehicle leaves after the rush hour when its time is paid for") {
    Random random(1);
    RandomProblem made(3, {.hourly_cost = true}, random);
    made.problem.vehicle_types[0].shift = {0, 20'000};
    made.roads->starts = {0, 6000};
    made.roads->slowness = {3, 1};
    const Evaluation found =
        evaluate(made.problem, search::solve(made.problem, {.iterations = 3000}));
    REQUIRE(found.unserved.empty());
    for (const RouteResult& route : found.routes) CHECK(route.calls.front().depart >= 6000);
}

TEST_CASE("a seed with a number of iterations gives the same plan every time") {
    Random random(5);
    const Problem problem = RandomProblem(220, {.modes = true, .transfers = true}, random).problem;
    search::Options options{.iterations = 1500, .seed = 7, .threads = GENERATE(1, 2)};
    const std::vector<int> first = order_of(search::solve(problem, options));
    CHECK(order_of(search::solve(problem, options)) == first);
    options.seed = 8;
    CHECK(order_of(search::solve(problem, options)) != first);
}

TEST_CASE("a search that is told to stop returns a whole plan") {
    Random random(2);
    const Problem problem = RandomProblem(40, {.transfers = true}, random).problem;
    std::atomic<bool> stop = false;
    int reports = 0;
    const auto stop_at_once = [&](const search::Progress&) {
        ++reports;
        stop = true;
    };
    const Plan plan = search::solve(
        problem, {.iterations = 1'000'000'000, .stop = &stop, .on_progress = stop_at_once});
    CHECK(reports == 1);
    CHECK(evaluate(problem, plan).unserved.empty());
}

TEST_CASE("a search that starts from a plan never ends with a worse one") {
    const int seed = GENERATE(range(0, 40));
    CAPTURE(seed);
    Random random(seed);
    const Problem problem = RandomProblem(25, Rules::drawn(random), random).problem;
    const Plan start = search::solve(problem, {.iterations = 3000});
    const Evaluation before = evaluate(problem, start);
    const Evaluation after =
        evaluate(problem, search::solve(problem, {.iterations = 20, .seed = 9, .start = &start}));
    REQUIRE(after.feasible());
    REQUIRE(after.unserved.size() <= before.unserved.size());
    if (after.unserved == before.unserved) CHECK(after.objective() <= before.objective() + 1e-3);
}

TEST_CASE("a start that breaks the rules is mended") {
    Random random(4);
    const Problem problem = RandomProblem(20, {.transfers = true}, random).problem;
    kernel::Itinerary everything;
    for (int task = 0; task < 20; ++task) everything.entries.push_back({CallKind::task, task % 18});
    const Plan start = kernel::complete(problem, {everything});
    REQUIRE_FALSE(evaluate(problem, start).feasible());
    const Evaluation mended =
        evaluate(problem, search::solve(problem, {.iterations = 500, .start = &start}));
    CHECK(mended.feasible());
    CHECK(mended.unserved.empty());
}

TEST_CASE("completing the order of a plan gives back its cost") {
    const int seed = GENERATE(range(0, 40));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random);
    rules.gaps = rules.hourly_cost = rules.preferences = rules.modes = false;
    const Problem problem = RandomProblem(15, rules, random).problem;
    const Plan plan = search::solve(problem, {.iterations = 500});
    std::vector<kernel::Itinerary> itineraries;
    itineraries.reserve(plan.routes.size());
    for (const Route& route : plan.routes) itineraries.push_back(kernel::itinerary_of(route));
    const Evaluation again = evaluate(problem, kernel::complete(problem, itineraries));
    CHECK(again.feasible());
    CHECK(again.objective() == Approx(evaluate(problem, plan).objective()));
}

TEST_CASE("balance evens out the days, and every vehicle works if asked to") {
    Random random(6);
    Problem problem = RandomProblem(30, {.transfers = true}, random).problem;
    problem.vehicle_types[0].count = 3;
    problem.vehicle_types[0].shift.close = never;
    problem.vehicle_types[0].most_trips = 100;
    const auto days = [&](int steps = 5000) {
        std::vector<double> seconds;
        for (const RouteResult& route :
             evaluate(problem, search::solve(problem, {.iterations = steps})).routes) {
            seconds.push_back(route.totals.seconds);
        }
        return seconds;
    };
    CHECK(days().size() == 1);
    problem.preferences.use_every_vehicle = true;
    CHECK(days().size() == 3);
    problem.preferences = {.balance = 1e5};
    // Days a tenth apart cost only 0.2% more than even ones, so the search must be near its best.
    const std::vector<double> balanced = days(100'000);
    REQUIRE(balanced.size() == 3);
    CHECK(std::ranges::max(balanced) < 1.1 * std::ranges::min(balanced));
}

TEST_CASE("a plan made in parts keeps every rule") {
    const int seed = GENERATE(range(0, 28));
    CAPTURE(seed);
    Random random(seed);
    const Problem problem = RandomProblem(90, Rules::drawn(random), random).problem;
    const search::Options options{.iterations = 1500, .threads = 1 + seed % 2};
    const Evaluation parts =
        evaluate(problem, search_large(problem, options, search::Budget(options), 30).plan);
    CHECK(parts.feasible());
    CHECK(parts.unserved.size() <=
          evaluate(problem, search::solve(problem, options)).unserved.size() + 9);
}

TEST_CASE("a plan made in parts is nearly as good as one made whole") {
    Random random(8);
    const Problem problem = RandomProblem(150, {.modes = true, .transfers = true}, random).problem;
    const search::Options options{.iterations = 20'000};
    const Evaluation parts =
        evaluate(problem, search_large(problem, options, search::Budget(options), 80).plan);
    CHECK(parts.unserved.empty());
    CHECK(parts.objective() <
          1.05 * evaluate(problem, search::solve(problem, options)).objective());
}

TEST_CASE("completing an order does not leave so late that a gap no longer fits") {
    Random random(1);
    Problem problem = RandomProblem(3, {}, random).problem;
    for (Task& task : problem.tasks) task.demand = {1, 1};
    problem.vehicle_types[0].shift = {0, 10'000};
    problem.tasks[0].window = problem.tasks[1].window = {0, 1500};
    problem.tasks[1].follows = 0;
    problem.tasks[1].least_gap_seconds = 1000;
    problem.tasks[2].window.open = 5000;
    const kernel::Itinerary day{0, {{CallKind::task, 0}, {CallKind::task, 1}, {CallKind::task, 2}}};
    CHECK(evaluate(problem, kernel::complete(problem, {day})).feasible());
}

TEST_CASE("a plan made in parts leaves no vehicle idle while work is unserved") {
    Random random(GENERATE(range(0, 5)));
    Problem problem = RandomProblem(150, {.transfers = true}, random).problem;
    problem.vehicle_types[0].count = 6;
    const search::Options options{.iterations = 1500};
    const Plan plan = search_large(problem, options, search::Budget(options), 25).plan;
    REQUIRE_FALSE(evaluate(problem, plan).unserved.empty());
    CHECK(plan.routes.size() == 6);
}

TEST_CASE("a first plan of many trips keeps each trip together") {
    Random random(10);
    Problem problem{.dimensions = {"kg"}};
    std::vector<Point> points(1);
    for (int place = 1; place <= 900; ++place) {
        points.push_back({random.uniform(-100, 100), random.uniform(-100, 100)});
        problem.tasks.push_back({"", points.back(), {{place, place}}, {1}, 10});
    }
    problem.sites = {{.places = {0}}};
    problem.vehicle_types = {{.count = 50,
                              .capacity = {45},
                              .shift = {0, 1600},
                              .transfer_sites = {0},
                              .fixed_cost = 1000}};
    problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
    const auto metres = [&](int iterations) {
        return evaluate(problem, search::solve(problem, {.iterations = iterations})).totals.metres;
    };
    CHECK(metres(0) < 1.5 * metres(20'000));
}

TEST_CASE("a first plan makes every repeat visit while vehicles are idle") {
    Random random(GENERATE(range(0, 5)));
    Problem problem{.dimensions = {"kg"}};
    std::vector<Point> points(1);
    // Alone, a vehicle is back after 283 + 10 + 600 at most; a late first visit leaves no time.
    for (int place = 1; place <= 60; ++place) {
        points.push_back({random.uniform(-100, 100), random.uniform(-100, 100)});
        Task visit{"", points.back(), {{place, place}}, {1}, 10};
        problem.tasks.push_back(visit);
        visit.follows = static_cast<int>(problem.tasks.size()) - 1;
        visit.least_gap_seconds = 600;
        problem.tasks.push_back(visit);
    }
    problem.sites = {{.places = {0}}};
    problem.vehicle_types = {
        {.count = 120, .capacity = {100}, .shift = {0, 1000}, .fixed_cost = 1000}};
    problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
    const Evaluation first = evaluate(problem, search::solve(problem, {.iterations = 0}));
    CHECK(first.feasible());
    CHECK(first.unserved.empty());
}

TEST_CASE("a vehicle goes out for tasks that pay its fixed cost only all together") {
    Random random(GENERATE(range(0, 5)));
    const double penalty = GENERATE(30, 20);
    Problem problem;
    std::vector<Point> points(1);
    for (int place = 1; place <= 100; ++place) {
        points.push_back({random.uniform(-1, 1), random.uniform(-1, 1)});
        problem.tasks.push_back({"", points.back(), {{place, place}}});
        problem.tasks.back().affinities = {{{place % 2}, penalty}};
    }
    problem.sites = {{.places = {0}}};
    problem.vehicle_types.assign(2, {.count = 1, .fixed_cost = 1250});
    problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
    // Fifty penalties against one fixed cost; all the driving costs less than 30.
    CHECK(search::solve(problem, {.iterations = 300}).routes.size() == (penalty == 30 ? 2 : 1));
}

TEST_CASE("a search that the clock ends at once says so") {
    Random random(2);
    const Problem problem = RandomProblem(40, {.transfers = true}, random).problem;
    bool is_cut_short = false;
    const auto note = [&](const search::Progress& now) { is_cut_short = now.is_cut_short; };
    search::solve(problem, {.seconds = 0, .on_progress = note});
    CHECK(is_cut_short);
    search::solve(problem, {.iterations = 10, .on_progress = note});
    CHECK_FALSE(is_cut_short);
}

TEST_CASE("breaking ties costs no more than its allowance and never adds a vehicle") {
    const int seed = GENERATE(range(0, 30));
    CAPTURE(seed);
    Random random(seed);
    Problem problem = RandomProblem(12, Rules::drawn(random), random).problem;
    const Plan start = search::solve(problem, {.iterations = 8000});
    const Evaluation before = evaluate(problem, start);

    problem.preferences.tie_allowance = 0.02;
    const kernel::Workspace work(problem, 1);
    search::Team team(work, 1, 1);
    const kernel::Draft tied =
        break_ties(team, team.build(draft_of(work, start)), 1.02 * before.objective(),
                   search::Budget({.iterations = 3000}));
    const Evaluation after = evaluate(problem, plan_of(team.view(tied)));
    CHECK(after.feasible());
    CHECK(std::is_lteq(rank_of(problem, after).compare_work(rank_of(problem, before))));
    CHECK(after.objective() <= 1.02 * before.objective() + 1e-3);
    CHECK(after.routes.size() <= before.routes.size());
}

TEST_CASE("a leader that takes over a scout's trips has the gains of both") {
    const int seed = GENERATE(range(0, 10));
    CAPTURE(seed);
    Random random(seed);
    Problem problem = RandomProblem(120, {}, random).problem;
    problem.vehicle_types.front() = {
        .count = 2, .capacity = {70, 70}, .shift = {0, 1e6}, .transfer_sites = {2}};
    const kernel::Workspace work(problem, 1);
    const search::Neighbours neighbours(work, 1);
    search::Annealer leader(work, neighbours, 1);
    search::Annealer scout(work, neighbours, 2);
    leader.adopt(kernel::Draft(work));
    leader.build();
    scout.adopt(leader.current().draft());
    const auto cost = [&](const search::Annealer& annealer) {
        return evaluate(problem, kernel::plan_of(annealer.current())).objective();
    };
    const double first = cost(leader);
    std::vector<search::Patch> patches = search::Patch::deal(leader.current(), 2, random);
    REQUIRE(patches.size() == 2);
    for (const int index : {0, 1}) {
        search::Annealer& annealer = index == 0 ? leader : scout;
        annealer.begin(search::cost_scale_of(annealer.current()));
        // As scouts, both leave the trips in their places.
        annealer.confine(patches[index].tasks(), true);
        patches[index].begin(annealer.current());
        for (int batch = 0; batch < 30; ++batch) annealer.run_batch(0.9, 0.01);
    }
    const double own = cost(leader);
    REQUIRE(own < first);
    REQUIRE(cost(scout) < first);
    patches[1].hand_in(scout.current(), leader);
    CHECK(cost(leader) == Approx(own + cost(scout) - first));
    CHECK(leader.current().score().missing == 0);
}

TEST_CASE("threads that scout for a small fleet keep every rule, and repeat by the seed") {
    const int seed = GENERATE(range(0, 16));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random).with_fleet_rules(random, 0.3);
    rules.day_limits = rules.day_load = rules.longest_day = rules.streams = false;
    rules.windows = rules.several_windows = false;
    Problem problem = RandomProblem(120, rules, random).problem;
    for (VehicleType& type : problem.vehicle_types) {
        type.count = 3;
        type.capacity = {400, 400};
        type.shift.close += 10'000;
    }
    const search::Options options{.iterations = 1000, .threads = 3};
    const search::Result result = search::search_whole(problem, options, search::Budget(options));
    const Evaluation evaluation = evaluate(problem, result.plan);
    CHECK(evaluation.feasible());
    CHECK(result.missing == 0);
    CHECK(result.objective == Approx(evaluation.objective()).epsilon(1e-4));
    CHECK(order_of(search::search_whole(problem, options, search::Budget(options)).plan) ==
          order_of(result.plan));
}

TEST_CASE("threads in lockstep each do every turn, and a failure reaches the caller") {
    std::vector<int> turns(3);
    Lockstep threads(3, [&](int number) {
        if (++turns[number] > 50 && number == 2) throw std::runtime_error("failed");
    });
    for (int turn = 1; turn <= 50; ++turn) {
        threads.turn();
        REQUIRE(turns == std::vector(3, turn));
    }
    CHECK_THROWS_AS(threads.turn(), std::runtime_error);
}
