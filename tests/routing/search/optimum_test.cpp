// The search against answers found another way.
#include "routing/search/drivers/search.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/routing/search/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

using namespace rahyab;
using namespace rahyab::model;
using namespace rahyab::testing;

namespace {

void require_optimum(int tasks, const Rules& rules, Random& random) {
    const Problem problem = RandomProblem(tasks, rules, random).problem;
    const Evaluation found = evaluate(problem, search::solve(problem, {.iterations = 12'000}));
    const Merit optimum = brute_force(problem);
    REQUIRE(found.feasible());
    CHECK(merit_of(problem, found).left_out == optimum.left_out);
    CHECK(found.objective() == Approx(optimum.objective).epsilon(1e-6));
}

/// Tasks that each fill a truck, at a depot that takes no time to reach.
Problem full_trips(const std::vector<double>& minutes, int trucks) {
    Problem problem{.dimensions = {"kg"}};
    problem.sites = {{.id = "yard", .places = {0}}};
    problem.vehicle_types = {{.id = "truck",
                              .count = trucks,
                              .capacity = {5000},
                              .shift = {0, 8 * 3600},
                              .transfer_sites = {0},
                              .fixed_cost = 100}};
    for (const double length : minutes)
        problem.tasks.push_back({"", {}, {{0, 0}}, {5000}, length * 60});
    problem.roads =
        std::make_shared<travel::PlaneRoads>(std::vector<Point>(1), travel::Rounding::exact);
    return problem;
}

}  // namespace

TEST_CASE("the search matches brute force under random mixes of the fleet rules") {
    const int seed = GENERATE(range(0, 120));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random);
    require_optimum(5 - static_cast<int>(rules.transfers || rules.gaps) -
                        static_cast<int>(rules.transfers && rules.modes),
                    rules, random);
}

TEST_CASE("the search matches brute force with every rule at once") {
    const int seed = GENERATE(range(0, 24));
    CAPTURE(seed);
    Random random(seed);
    const bool gaps = seed % 2 == 0;
    require_optimum(3,
                    {.modes = true,
                     .streets = true,
                     .windows = true,
                     .mixed_fleet = true,
                     .transfers = true,
                     .delivery = seed % 3 == 0,
                     .hourly_cost = true,
                     .driver_break = true,
                     .longest_day = true,
                     .gaps = gaps,
                     .optional_tasks = true,
                     .preferences = true,
                     .load_cost = true},
                    random);
}

TEST_CASE(
    "the search matches brute force where gaps meet priced hours, a longest day and balance") {
    const int seed = GENERATE(range(0, 40));
    CAPTURE(seed);
    Random random(seed);
    require_optimum(4,
                    {.windows = seed % 2 == 0,
                     .mixed_fleet = seed % 3 == 0,
                     .hourly_cost = true,
                     .longest_day = true,
                     .gaps = true,
                     .preferences = true},
                    random);
}

TEST_CASE("the search matches brute force under limits on a day's distance and stops") {
    const int seed = GENERATE(range(0, 30));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random);
    rules.day_limits = true;
    require_optimum(rules.transfers ? 3 : 4, rules, random);
}

TEST_CASE("the search matches brute force under the rules of real fleets, by day and by night") {
    // 873 has a repeat visit that fits only by estimate, which must not spoil every step. In the
    // later ones, the best plan needs a place or a mode that no estimate favours.
    const int seed = GENERATE(range(0, 160), 873, 268, 457, 538, 678, 993, 1054, 1121);
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random).with_fleet_rules(random, seed % 4 == 0 ? 0.9 : 0.4);
    rules.driver_break |= seed % 3 == 0;
    require_optimum(rules.transfers || rules.gaps ? 3 : 4, rules, random);
}

TEST_CASE("the 13 trips of the Bushehr study fit on 2 of its 4 trucks") {
    const Problem problem = full_trips({74, 65, 58, 72, 77, 72, 75, 73, 66, 64, 73, 75, 76}, 4);
    const auto seed = GENERATE(1U, 2U, 3U, 4U, 5U);
    const Evaluation found =
        evaluate(problem, search::solve(problem, {.iterations = 5000, .seed = seed}));
    CHECK(found.feasible());
    CHECK(found.unserved.empty());
    REQUIRE(found.routes.size() == 2);
    CHECK(found.routes[0].trips.size() + found.routes[1].trips.size() == 13);
}

TEST_CASE("trips that fill six shifts to within five minutes are packed on six trucks") {
    Random random(3);
    std::vector<double> minutes;
    for (int truck = 0; truck < 6; ++truck) {
        const int first = random.between(100, 190);
        const int second = random.between(100, 190);
        minutes.insert(minutes.end(), {1.0 * first, 1.0 * second, 475.0 - first - second});
    }
    const Problem problem = full_trips(minutes, 10);
    const Evaluation found = evaluate(problem, search::solve(problem, {.iterations = 60'000}));
    CHECK(found.unserved.empty());
    CHECK(found.routes.size() == 6);
}
