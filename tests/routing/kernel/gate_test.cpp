// Completing a list, and mending a plan on its way out.
#include "routing/kernel/gate/gate.hpp"

#include "routing/kernel/gate/complete.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

using namespace rahyab;
using namespace rahyab::model;
using namespace rahyab::testing;
using kernel::Itinerary;

namespace {

class CountingRoads : public travel::PlaneRoads {
public:
    using PlaneRoads::PlaneRoads;

    LegTable table(int type, int period, std::span<const Place> from, std::span<const Place> to,
                   int threads) const override {
        cells += from.size() * to.size();
        return PlaneRoads::table(type, period, from, to, threads);
    }

    mutable std::size_t cells = 0;
};

/// Tasks of 1 kg along a line, 10 m apart, from a depot at its start.
Problem along_a_line(int tasks, int trucks, double capacity) {
    Problem problem{.dimensions = {"kg"}};
    std::vector<Point> points(1);
    for (int place = 1; place <= tasks; ++place) {
        points.push_back({10.0 * place, 0});
        problem.tasks.push_back({"", points.back(), {{place, place}}, {1}});
    }
    problem.sites = {{.places = {0}}};
    problem.vehicle_types = {{.count = trucks, .capacity = {capacity}}};
    problem.roads = std::make_shared<CountingRoads>(points, travel::Rounding::exact);
    return problem;
}

Itinerary visiting(int first, int end) {
    Itinerary itinerary;
    for (int task = first; task < end; ++task) itinerary.entries.push_back({CallKind::task, task});
    return itinerary;
}

std::vector<int> tasks_of(const Route& route) {
    std::vector<int> tasks;
    for (const Itinerary::Entry& entry : kernel::itinerary_of(route).entries) {
        tasks.push_back(entry.index);
    }
    return tasks;
}

}  // namespace

TEST_CASE("completing a list asks for legs in step with its length") {
    const auto cells_for = [](int tasks) {
        const Problem problem = along_a_line(tasks, 1, tasks);
        const Plan plan = kernel::complete(problem, {visiting(0, tasks)});
        CHECK(evaluate(problem, plan).totals.metres == Approx(20.0 * tasks));
        return dynamic_cast<const CountingRoads&>(*problem.roads).cells;
    };
    CHECK(cells_for(4000) < 5 * cells_for(1000));
}

TEST_CASE("the gate gives an overload to an idle vehicle and leaves sound days alone") {
    const Problem problem = along_a_line(7, 3, 3);
    Plan plan = kernel::complete(problem, {visiting(0, 3), visiting(3, 7)});
    const Evaluation mended = kernel::pass_gate(problem, plan, {});
    CHECK(mended.feasible());
    CHECK(mended.unserved.empty());
    REQUIRE(plan.routes.size() == 3);
    CHECK(tasks_of(plan.routes[0]) == std::vector{0, 1, 2});
    CHECK(tasks_of(plan.routes[1]).size() == 3);
}

TEST_CASE("the gate moves a late task forward in its own day") {
    Problem problem = along_a_line(3, 1, 3);
    problem.tasks[1].service_seconds = 100;
    problem.tasks[2].window.close = 50;
    Plan plan = kernel::complete(problem, {visiting(0, 3)});
    CHECK(kernel::pass_gate(problem, plan, {}).unserved.empty());
    CHECK(tasks_of(plan.routes[0]) == std::vector{0, 2, 1});
}

TEST_CASE("the gate asks a working vehicle before it leaves work undone") {
    const Problem problem = along_a_line(6, 2, 3);
    Plan plan = kernel::complete(problem, {visiting(0, 2), visiting(2, 6)});
    CHECK(kernel::pass_gate(problem, plan, {}).unserved.empty());
}

TEST_CASE("any plan leaves the gate without a violation") {
    const int seed = GENERATE(range(0, 60));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random);
    rules.traffic = seed % 3 == 0;
    rules.day_limits = seed % 4 == 0;
    const Problem problem = RandomProblem(14, rules, random).problem;
    Plan plan = kernel::complete(problem, {visiting(0, 8), visiting(6, 14)});
    REQUIRE_FALSE(evaluate(problem, plan).feasible());
    kernel::pass_gate(problem, plan, {});
    const Evaluation mended = evaluate(problem, plan);
    CHECK(mended.feasible());
    CHECK(mended.totals.tasks > 0);
}
