// The evaluator against days worked out on paper, along a line where a metre takes a second.
#include "routing/model/evaluator.hpp"

#include "routing/dispatch/unserved.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab::model;
using enum ViolationKind;

namespace {

/// The depot at 0 m, bins at 100, 200 and 300 m, the disposal site at 500 m. Place n is at 100 n.
Problem line_problem() {
    Problem problem{.dimensions = {"kg"}};
    problem.sites = {{.id = "yard", .places = {0}},
                     {.id = "tip", .places = {5}, .is_depot = false, .service_seconds = 60}};
    problem.vehicle_types = {{.id = "truck",
                              .capacity = {10},
                              .shift = {1000, 4000},
                              .transfer_sites = {1},
                              .fixed_cost = 50}};
    std::vector<Point> points;
    for (int place = 0; place <= 5; ++place) points.push_back({100.0 * place, 0});
    for (int place = 1; place <= 3; ++place)
        problem.tasks.push_back({"", points[place], {{place, place}}, {4}, 10});
    problem.roads =
        std::make_shared<rahyab::travel::PlaneRoads>(points, rahyab::travel::Rounding::exact);
    return problem;
}

Call bin(int task) {
    return {CallKind::task, task, {task + 1, task + 1}};
}

const Call tip{CallKind::transfer, 1, {5, 5}};

Route day(std::vector<Call> calls) {
    calls.insert(calls.begin(), {CallKind::start, 0, {0, 0}});
    calls.push_back({CallKind::end, 0, {0, 0}});
    return {0, calls};
}

const Plan two_trips{{day({bin(0), bin(1), tip, bin(2), tip})}};

void check_only(const Problem& problem, const Plan& plan, ViolationKind kind, double amount = 0) {
    const std::vector<Violation> violations = evaluate(problem, plan).violations;
    REQUIRE(violations.size() == 1);
    CHECK(violations[0].kind == kind);
    CHECK(violations[0].amount == Approx(amount));
}

}  // namespace

TEST_CASE("a day of two trips has the times, loads and cost worked out on paper") {
    Problem problem = line_problem();
    problem.tasks[1].window.open = 1250;
    problem.vehicle_types[0].cost_per_second = 2;
    const Evaluation evaluation = evaluate(problem, two_trips);
    CHECK(evaluation.feasible());
    const RouteResult& route = evaluation.routes[0];

    std::vector<double> arrivals;
    std::vector<double> loads;
    for (const CallResult& call : route.calls) {
        arrivals.push_back(call.arrive);
        loads.push_back(call.load[0]);
    }
    CHECK(arrivals == std::vector<double>{1000, 1100, 1210, 1560, 1820, 2030, 2590});
    CHECK(loads == std::vector<double>{0, 4, 8, 0, 4, 0, 0});
    REQUIRE(route.trips.size() == 2);
    CHECK(route.trips[0].totals.metres == 500);
    CHECK(route.trips[1].totals.metres == 900);
    CHECK(route.trips[0].peak_load == Load{8});
    CHECK(evaluation.totals.waiting_seconds == 40);
    // The fixed cost, 1,400 m, and 190 s of standing and waiting at 2 a second.
    CHECK(evaluation.totals.cost == 50 + 1400 + 380);
}

TEST_CASE("a delivery leaves full and is reloaded for its next trip") {
    Problem problem = line_problem();
    problem.flow = Flow::delivery;
    const Evaluation evaluation = evaluate(problem, {{day({bin(0), bin(1), tip, bin(2)})}});
    CHECK(evaluation.feasible());
    std::vector<double> shares;
    for (const CallResult& call : evaluation.routes[0].calls) shares.push_back(call.approach_share);
    CHECK(shares == std::vector<double>{0, 0.8, 0.4, 0, 0.4, 0});
}

TEST_CASE("each broken rule is reported with its amount") {
    Problem problem = line_problem();
    VehicleType& truck = problem.vehicle_types[0];
    SECTION("capacity") {
        check_only(problem, {{day({bin(0), bin(1), bin(2), tip})}}, over_capacity, 2);
    }
    SECTION("a window") {
        problem.tasks[2].window.close = 1700;
        check_only(problem, two_trips, late, 80);
    }
    SECTION("opening hours") {
        problem.sites[1].window.close = 1900;
        check_only(problem, two_trips, late, 90);
    }
    SECTION("the shift") {
        truck.shift.close = 2500;
        check_only(problem, two_trips, overtime, 50);
    }
    SECTION("the longest day") {
        truck.longest_day_seconds = 1500;
        check_only(problem, two_trips, overtime, 50);
    }
    SECTION("the break") {
        truck.driver_break = {{1500, 2000}, 300};
        check_only(problem, two_trips, break_missed, 550);
        const Call pause{CallKind::driver_break, -1, {}};
        const Evaluation paused =
            evaluate(problem, {{day({bin(0), bin(1), tip, pause, bin(2), tip})}});
        CHECK(paused.feasible());
        CHECK(paused.totals.seconds == 1850);
    }
    SECTION("a gap, also past an unserved visit") {
        problem.tasks[1].follows = 0;
        problem.tasks[2].follows = 1;
        problem.tasks[2].least_gap_seconds = 600;
        check_only(problem, two_trips, gap_too_short, 30);
        check_only(problem, {{day({bin(0), bin(2), tip})}}, gap_too_short, 390);
    }
    SECTION("the vehicle") {
        problem.tasks[0].vehicle_types = {1};
        check_only(problem, two_trips, wrong_vehicle);
    }
    SECTION("the direction") {
        problem.tasks[0].modes = {{4, 4}};
        check_only(problem, two_trips, wrong_mode);
    }
    SECTION("the site") {
        check_only(problem, {{day({bin(0), {CallKind::transfer, 0, {0, 0}}})}}, wrong_site);
    }
    SECTION("the last unloading") {
        check_only(problem, {{day({bin(0)})}}, not_unloaded);
    }
    SECTION("a second call") {
        check_only(problem, {{day({bin(0), bin(0), tip})}}, served_twice);
    }
    SECTION("the number of trips") {
        truck.most_trips = 1;
        check_only(problem, two_trips, too_many_trips, 1);
    }
    SECTION("the number of vehicles") {
        check_only(problem, {{day({bin(0), tip}), day({bin(1), tip})}}, too_many_vehicles);
    }
    SECTION("the floor") {
        truck.floor = {10, 10};
        problem.tasks[0].items = problem.tasks[1].items = {{6, 5}};
        Plan plan = two_trips;
        plan.routes[0].calls[1].placements = {{0, 0}};
        plan.routes[0].calls[2].placements = {{4, 4}};
        check_only(problem, plan, bad_layout);
        plan.routes[0].calls[2].placements = {{4, 5}};
        CHECK(evaluate(problem, plan).feasible());
    }
}

TEST_CASE("an unserved task gets the reason that stops the best-suited vehicle") {
    Problem problem = line_problem();
    Task& task = problem.tasks[2];
    const auto reason = [&] { return rahyab::dispatch::explain_unserved(problem, {2}).front(); };
    using enum UnservedReason;

    CHECK(reason() == fleet_full);
    task.skip_cost = 1;
    CHECK(reason() == not_worth_it);
    task.follows = 1;
    task.least_gap_seconds = 3500;
    CHECK(reason() == gap_does_not_fit);
    problem.vehicle_types[0].shift.close = 2069;
    CHECK(reason() == shift_too_short);
    problem.sites[1].window.close = 1509;
    CHECK(reason() == transfer_closed);
    task.window.close = 1299;
    CHECK(reason() == window_missed);
    problem.vehicle_types[0].floor = {10, 10};
    task.items = {{11, 1}};
    CHECK(reason() == does_not_fit_floor);
    task.demand = {11};
    CHECK(reason() == too_large);
    task.vehicle_types = {1};
    CHECK(reason() == no_vehicle_allowed);

    problem.vehicle_types.push_back({.id = "larger", .capacity = {20}, .shift = {1000, 4000}});
    CHECK(reason() == window_missed);
}
