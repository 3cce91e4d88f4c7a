// Properties of plans under the rules of real fleets, on problems too large for brute force.
#include <numeric>

#include "routing/dispatch/shortfall.hpp"
#include "routing/dispatch/unserved.hpp"
#include "routing/kernel/gate/complete.hpp"
#include "routing/model/ranking.hpp"
#include "tests/routing/search/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

using namespace rahyab;
using namespace rahyab::model;
using namespace rahyab::testing;

namespace {

Rules any_rules(Random& random) {
    return Rules::drawn(random).with_fleet_rules(random, 0.5);
}

Evaluation solved(const Problem& problem, std::int64_t steps = 8000) {
    return evaluate(problem, search::solve(problem, {.iterations = steps}));
}

}  // namespace

TEST_CASE("moving every clock time by the same hours changes no cost") {
    const int seed = GENERATE(range(0, 20));
    CAPTURE(seed);
    Random random(seed);
    RandomProblem day(5, any_rules(random), random);
    const Evaluation before = solved(day.problem);
    day.delay_by(3600.0 * random.between(1, 23));
    const Evaluation after = solved(day.problem);
    CHECK(rank_of(day.problem, after).left_out == rank_of(day.problem, before).left_out);
    CHECK(after.objective() == Approx(before.objective()).epsilon(1e-6));
}

TEST_CASE("one more vehicle never serves less") {
    const int seed = GENERATE(range(0, 20));
    CAPTURE(seed);
    Random random(seed);
    Problem problem = RandomProblem(7, any_rules(random), random).problem;
    const Rank before = rank_of(problem, solved(problem));
    ++problem.vehicle_types[random.below(problem.vehicle_types.size())].count;
    CHECK(rank_of(problem, solved(problem)).left_out <= before.left_out);
}

TEST_CASE("a plan that is listed and completed again keeps the rules and its cost") {
    const int seed = GENERATE(range(0, 40));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = any_rules(random);
    rules.gaps = false;
    const Problem problem = RandomProblem(14, rules, random).problem;
    const Plan plan = search::solve(problem, {.iterations = 2000});
    std::vector<kernel::Itinerary> lists;
    for (const Route& route : plan.routes) {
        lists.push_back(kernel::itinerary_of(route));
        lists.back().not_before = route.calls.front().not_before;
    }
    const Evaluation again = evaluate(problem, kernel::complete(problem, lists));
    CHECK(again.feasible());
    CHECK(again.objective() <= evaluate(problem, plan).objective() * 1.02);
}

TEST_CASE("work is called fleet_full just when brute force can serve it alone") {
    const int seed = GENERATE(range(0, 150));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = any_rules(random);
    rules.optional_tasks = false;
    Problem problem = RandomProblem(rules.gaps ? 2 : 1, rules, random).problem;
    for (VehicleType& type : problem.vehicle_types) type.shift.close += random.between(0, 150);
    std::vector<int> tasks(problem.tasks.size());
    std::iota(tasks.begin(), tasks.end(), 0);
    const std::vector<UnservedReason> reasons = dispatch::explain_unserved(problem, tasks);
    CHECK((std::ranges::min(reasons) == UnservedReason::fleet_full) ==
          (brute_force(problem).left_out == std::vector<std::int64_t>{0, 0}));
}

TEST_CASE("tasks with turns keep their order while others are put between them") {
    const int seed = GENERATE(range(0, 20));
    CAPTURE(seed);
    Random random(seed);
    Problem problem = RandomProblem(9, {.modes = true, .transfers = true}, random).problem;
    problem.vehicle_types[0].count = 1;
    problem.vehicle_types[0].shift.close = never;
    problem.vehicle_types[0].most_trips = 9;
    for (int task = 0; task < 6; ++task) {
        problem.tasks[task].vehicle_types = {0};
        problem.tasks[task].turn = task;
    }
    const Plan plan = search::solve(problem, {.iterations = 2000});
    std::vector<int> order;
    for (const Call& call : plan.routes.at(0).calls) {
        if (call.kind == CallKind::task) order.push_back(call.index);
    }
    REQUIRE(order.size() == 9);
    std::erase_if(order, [](int task) { return task >= 6; });
    CHECK(order == std::vector{0, 1, 2, 3, 4, 5});
}

TEST_CASE("the vehicles or the hours that a short fleet is told to add serve everything") {
    Random random(GENERATE(range(0, 10)));
    Problem problem = RandomProblem(30, {.transfers = true}, random).problem;
    VehicleType& type = problem.vehicle_types[0];
    type.count = 1;
    type.most_trips = 30;
    const Plan plan = search::solve(problem, {.iterations = 3000});
    const std::vector<int> missing = evaluate(problem, plan).unserved;
    REQUIRE_FALSE(missing.empty());
    const dispatch::Shortfall more =
        dispatch::find_shortfall(problem, plan, missing, {.iterations = 3000});
    Problem larger = problem;
    larger.vehicle_types[0].count += more.more_vehicles.at(0);
    CHECK(solved(larger, 30'000).unserved.empty());
    type.shift.close += more.more_seconds.value_or(0);
    CHECK(solved(problem, 30'000).unserved.empty());
}
