// The school search, its seating and its exact method, held against brute force and each other.
#include "routing/school/school.hpp"

#include <algorithm>
#include <cmath>

#include "routing/base/random.hpp"
#include "routing/instances/school.hpp"
#include "routing/methods/methods.hpp"
#include "routing/school/gate.hpp"
#include "routing/school/seats/assignment.hpp"
#include "routing/school/seats/seating.hpp"
#include "tests/bench/studies/families.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using model::never;
using model::SchoolProblem;
using school::Seating;

namespace {

/// Tries every stop for every student. A bus's type is its number.
double cheapest_seating(const SchoolProblem& problem, const std::vector<int>& bus_of,
                        std::vector<int> seats, const std::vector<double>& losses,
                        std::size_t index = 0) {
    if (index == problem.students.size()) return 0;
    double least = losses[index] + cheapest_seating(problem, bus_of, seats, losses, index + 1);
    for (const auto& [stop, metres] : problem.students[index].walks) {
        const int bus = bus_of[stop];
        if (bus == Seating::closed || seats[bus] == 0 || !problem.students[index].may_ride(bus))
            continue;
        --seats[bus];
        least = std::min(least, metres * problem.cost_per_metre_walked +
                                    cheapest_seating(problem, bus_of, seats, losses, index + 1));
        ++seats[bus];
    }
    return least;
}

/// Tries every way to put four stops on two buses of types 0 and 1, in every order.
double highest_profit(const SchoolProblem& problem) {
    constexpr int separator = 99;
    std::vector<int> genes{0, 1, 2, 3, separator, separator};
    double best = -never;
    do {
        model::SchoolPlan plan;
        auto gene = genes.begin();
        for (int type = 0; type < 2; ++type, ++gene) {
            model::Route route{type, {{model::CallKind::start, 0, {0, 0}}}};
            for (; *gene != separator; ++gene) {
                route.calls.push_back(
                    {model::CallKind::task, *gene, problem.buses.tasks[*gene].modes[0]});
            }
            route.calls.push_back({model::CallKind::end, 0, {0, 0}});
            if (route.calls.size() > 2) plan.routes.routes.push_back(route);
        }
        std::vector<school::BusDay> days;
        days.reserve(plan.routes.routes.size());
        for (const model::Route& route : plan.routes.routes)
            days.push_back(school::day_of(problem, route));
        plan.stops = school::assign_students(problem, days);
        const model::SchoolEvaluation result = evaluate(problem, plan);
        if (result.feasible()) best = std::max(best, result.profit());
    } while (std::ranges::next_permutation(genes).found);
    return best;
}

model::SchoolEvaluation outcome(const std::string& method, const SchoolProblem& problem) {
    const auto plan = methods::solve(methods::choose_method(method), problem, {.iterations = 1500});
    model::SchoolEvaluation result = evaluate(problem, plan);
    REQUIRE(result.feasible());
    return result;
}

}  // namespace

TEST_CASE("After any change of stops, kept, given up or taken back, the seating is the cheapest") {
    Random random(1);
    for (int trial = 0; trial < 40; ++trial) {
        SchoolProblem problem;
        problem.stops.resize(5);
        problem.cost_per_metre_walked = trial % 4 == 0 ? 0 : 1;
        problem.students.resize(7);
        for (model::Student& student : problem.students) {
            for (int stop = 0; stop < 5; ++stop) {
                if (random.chance(0.5)) student.walks.push_back({stop, random.uniform(0, 10)});
            }
            student.metres_to_school = random.uniform(0, 10);
            student.may_walk = random.chance(0.2);
            if (random.chance(0.2)) student.vehicle_types = {random.between(0, 2)};
        }
        const std::vector<int> seats{1, 2, 3};
        const double loss = trial % 2 == 0 ? 100 : 8;
        const school::Catchments catchments(problem);
        std::vector<double> losses;
        losses.reserve(problem.students.size());
        for (const model::Student& student : problem.students) {
            losses.push_back(student.may_walk
                                 ? student.metres_to_school * problem.cost_per_metre_walked
                                 : loss * catchments.claims[losses.size()] / school::plain_claim);
        }
        Seating seating(catchments, {{1, 0}, {2, 1}, {3, 2}}, loss);
        std::vector<int> bus_of(5, Seating::closed);
        for (int step = 0; step < 25; ++step) {
            std::vector<int> next = bus_of;
            std::vector<Seating::Change> changes;
            for (int stop = 0; stop < 5; ++stop) {
                if (random.chance(0.3))
                    changes.push_back({stop, next[stop] = random.between(-1, 2)});
            }
            const double before = seating.cost();
            const double limit = before + random.uniform(-5, 30);
            const double least = cheapest_seating(problem, next, seats, losses);
            const double bound = seating.change(changes, limit);
            REQUIRE(bound <= least + 1e-9);
            REQUIRE((bound <= limit) == (least <= limit));
            REQUIRE(seating.cost() == Approx(least <= limit ? least : before).margin(1e-9));
            if (least > limit) continue;
            if (random.chance(0.3)) {
                seating.revert();
                REQUIRE(seating.cost() == Approx(before).margin(1e-9));
            } else {
                bus_of = next;
            }
        }
    }
}

TEST_CASE("The exact method equals brute force with two kinds of bus and a longest ride") {
    for (int seed = 1; seed <= 12; ++seed) {
        SchoolProblem problem = studies::school_case(2, seed);
        auto& types = problem.buses.vehicle_types;
        types[0].count = 1;
        types.push_back(types[0]);
        types[1].capacity = {5};
        types[1].fixed_cost = 4000;
        problem.schools[0].longest_seconds = 2500;
        if (seed % 2 == 0) problem.buses.flow = model::Flow::delivery;
        const double best = highest_profit(problem);
        CHECK(outcome("exact", problem).profit() == Approx(best));
        CHECK(outcome("default", problem).profit() == Approx(best));
    }
}

TEST_CASE("The search reaches the proved optimum at the study's five sizes, and tabu no more") {
    for (int buses = 1; buses <= 5; ++buses) {
        for (int seed = 1; seed <= 3; ++seed) {
            SchoolProblem problem = studies::school_case(buses, seed);
            if (seed == 3) problem.left_out_cost = never;
            CAPTURE(buses, seed);
            const model::SchoolEvaluation best = outcome("exact", problem);
            CHECK(outcome("default", problem).profit() == Approx(best.profit()));
            const model::SchoolEvaluation tabu = outcome("tabu", problem);
            CHECK((tabu.profit() <= best.profit() + 0.01 || tabu.riders < best.riders));
            CHECK(tabu.riders > best.riders / 2);
        }
    }
}

TEST_CASE("Morning buses reach the school just at the bell") {
    SchoolProblem problem = studies::school_case(3, 1);
    problem.buses.vehicle_types[0].shift = {0, 27'000};
    const model::SchoolEvaluation result = outcome("default", problem);
    REQUIRE_FALSE(result.buses.routes.empty());
    for (const model::RouteResult& route : result.buses.routes) {
        CHECK(route.calls.back().arrive == Approx(27'000).margin(0.01).epsilon(0));
    }
}

TEST_CASE("The evaluator finds an overfull bus, a closed stop and a ride that is too long") {
    SchoolProblem problem = studies::school_case(3, 1);
    const model::SchoolPlan plan = school::solve(problem, {.iterations = 50});
    const model::SchoolEvaluation good = evaluate(problem, plan);
    REQUIRE(good.feasible());
    SECTION("seats") {
        problem.buses.vehicle_types[0].capacity = {2};
        CHECK_FALSE(evaluate(problem, plan).feasible());
    }
    SECTION("stops") {
        CHECK(std::ssize(evaluate(problem, {{}, plan.stops}).misplaced) == good.riders);
    }
    SECTION("ride") {
        problem.schools[0].longest_seconds = good.longest_ride_seconds - 1;
        CHECK(evaluate(problem, plan).buses.violations.at(0).kind ==
              model::ViolationKind::ride_too_long);
    }
    SECTION("kinds of bus") {
        for (model::Student& student : problem.students) student.vehicle_types = {1};
        CHECK(std::ssize(evaluate(problem, plan).misplaced) == good.riders);
    }
}

TEST_CASE(
    "The gate takes the far stop off a run that is too slow, and keeps the rest on the bell") {
    // The stops lie 1,000 s and 3,000 s from the school, and the second student can reach both.
    SchoolProblem problem = instances::plane_school_problem(
        {{0, 0}, {1000, 0}, {3000, 0}}, {{1000, 0}, {2100, 0}, {3000, 0}}, 1, 3, 1200);
    problem.schools = {{0, {26'999, 27'000}, 2000}};
    const school::BusRoutes routes(problem, 1);
    const model::SchoolPlan plan = school::pass_gate(routes, {{0, {{0, {0, 1}}}}}, {0, 1, 1}, 1);
    CHECK(plan.stops == std::vector{0, 0, model::no_stop});
    CHECK(evaluate(problem, plan).buses.routes.at(0).calls.back().arrive ==
          Approx(27'000).margin(0.01).epsilon(0));
}

TEST_CASE("When seats are short, every method but the published one seats the farthest") {
    for (int seed = 1; seed <= 6; ++seed) {
        Random random(seed);
        std::vector<model::Point> sites{{0, 0}};
        while (sites.size() <= 10)
            sites.push_back({random.uniform(-3000, 3000), random.uniform(-3000, 3000)});
        SchoolProblem problem =
            instances::plane_school_problem(sites, {sites.begin() + 1, sites.end()}, 2, 3, 1);
        std::vector<double> distances;
        for (model::Student& student : problem.students) {
            const model::Point home = sites[distances.size() + 1];
            distances.push_back(student.metres_to_school = std::hypot(home.x, home.y));
        }
        std::ranges::sort(distances);
        for (const char* method : {"default", "exact"}) {
            CAPTURE(seed, method);
            const auto plan =
                methods::solve(methods::choose_method(method), problem, {.iterations = 500});
            for (std::size_t student = 0; student < plan.stops.size(); ++student) {
                CHECK((plan.stops[student] != model::no_stop) ==
                      (problem.students[student].metres_to_school >= distances[4]));
            }
        }
    }
}
