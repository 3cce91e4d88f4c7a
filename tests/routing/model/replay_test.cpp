#include "routing/model/replay.hpp"

#include "routing/base/random.hpp"
#include "routing/kernel/gate/complete.hpp"
#include "routing/search/drivers/search.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using namespace rahyab::model;

namespace {

/// One truck of capacity 10 and a depot at the first point; a task at each of the others.
struct Case {
    Problem problem;
    std::vector<FuzzyLoad> demands;

    Case(const std::vector<Point>& points, const std::vector<model::Fuzzy>& amounts) {
        problem.dimensions = {"kg"};
        problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
        problem.sites = {{.id = "depot", .point = points[0], .places = {0}}};
        problem.vehicle_types = {{.id = "truck", .capacity = {10}, .transfer_sites = {0}}};
        for (int place = 1; place < std::ssize(points); ++place) {
            problem.tasks.push_back({.point = points[place], .modes = {{place, place}}});
            demands.push_back({amounts[place - 1]});
        }
        plan_at(0);
    }

    void plan_at(double credibility) {
        for (std::size_t task = 0; task < demands.size(); ++task) {
            problem.tasks[task].demand = {model::planned_amount(demands[task][0], credibility)};
        }
    }

    Replay replay_of(const Plan& plan, int days, int threads = 1) const {
        return replay(problem, plan, evaluate(problem, plan), demands, {days, 1, threads});
    }

    /// With all tasks on one trip, in their order.
    Replay replay_in_order(int days) const {
        kernel::Itinerary order;
        for (int task = 0; task < std::ssize(demands); ++task) {
            order.entries.push_back({CallKind::task, task});
        }
        return replay_of(kernel::complete(problem, {order}), days);
    }
};

}  // namespace

// The truck holds 6 after the first task, so it overflows when the second, (0, 2, 6), is over 4.
// The triangle's tail beyond 4 is (6 - 4)^2 / (6 x 4) = 1/6 of it. The detour is 30 each way.
TEST_CASE("the replay matches a case worked out on paper") {
    Case paper({{0, 0}, {10, 0}, {30, 0}}, {{6, 6, 6}, {0, 2, 6}});
    const Replay result = paper.replay_in_order(20'000);
    CHECK(result.overflow_chance == Approx(1.0 / 6).margin(0.01));
    CHECK(result.added_cost == Approx(60 * result.overflow_chance));
    CHECK(result.trip_overflow_chance[0][0] == result.overflow_chance);
    CHECK(result.overtime_chance == 0);

    SECTION("a shift of 100 holds the planned 60 but not the detour") {
        paper.problem.vehicle_types[0].shift.close = 100;
        CHECK(paper.replay_in_order(20'000).overtime_chance == result.overflow_chance);
    }
    SECTION("the time spent unloading is paid for") {
        paper.problem.sites[0].service_seconds = 5;
        paper.problem.vehicle_types[0].cost_per_second = 2;
        CHECK(paper.replay_in_order(20'000).added_cost == Approx(70 * result.overflow_chance));
    }
}

TEST_CASE("what did not fit stays on board after the detour") {
    // Full at the second task with 4 left over, and again at the third, since 4 + 7 > 10.
    const Case sure({{0, 0}, {10, 0}, {20, 0}, {30, 0}}, {{7, 7, 7}, {7, 7, 7}, {7, 7, 7}});
    CHECK(sure.replay_in_order(3).added_cost == Approx(40 + 60));
    const Case huge({{0, 0}, {10, 0}}, {{35, 35, 35}});
    CHECK(huge.replay_in_order(3).added_cost == Approx(3 * 20));
}

TEST_CASE("nothing is added at credibility 1, and something at 0") {
    Random random(3);
    std::vector<Point> points{{50, 50}};
    std::vector<model::Fuzzy> amounts;
    for (int task = 0; task < 25; ++task) {
        points.push_back({random.uniform(0, 100), random.uniform(0, 100)});
        const double low = random.uniform(0.5, 1);
        amounts.push_back({low, low + random.uniform(), low + 1 + random.uniform()});
    }
    Case town(points, amounts);
    const Plan bold = search::solve(town.problem, {.iterations = 200});
    CHECK(town.replay_of(bold, 500).added_cost > 0);
    CHECK(town.replay_of(bold, 500, 2).added_cost == town.replay_of(bold, 500).added_cost);

    town.plan_at(1);
    const Replay safe = town.replay_of(search::solve(town.problem, {.iterations = 200}), 1000);
    CHECK(safe.added_cost == 0);
    CHECK(safe.overflow_chance == 0);
}
