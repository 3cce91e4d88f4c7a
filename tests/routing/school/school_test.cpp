// The school search, its seating and its exact method, held against brute force and each other.
#include "routing/school/school.hpp"

#include <algorithm>

#include "routing/base/random.hpp"
#include "routing/methods/methods.hpp"
#include "routing/school/seating.hpp"
#include "tests/bench/studies/families.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using model::never;
using model::SchoolProblem;
using school::Seating;

namespace {

/// Tries every stop for every student.
double cheapest_seating(const SchoolProblem& problem, const std::vector<int>& bus_of,
                        std::vector<int> seats, double loss, std::size_t student = 0) {
    if (student == problem.students.size()) return 0;
    double least = loss + cheapest_seating(problem, bus_of, seats, loss, student + 1);
    for (const auto& [stop, metres] : problem.students[student].walks) {
        if (bus_of[stop] == Seating::closed || seats[bus_of[stop]] == 0) continue;
        --seats[bus_of[stop]];
        least = std::min(least, metres * problem.cost_per_metre_walked +
                                    cheapest_seating(problem, bus_of, seats, loss, student + 1));
        ++seats[bus_of[stop]];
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
        plan.stops = school::assign_students(problem, plan.routes);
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

TEST_CASE("After any change of stops, kept or given up, the seating is the cheapest") {
    Random random(1);
    for (int trial = 0; trial < 40; ++trial) {
        SchoolProblem problem;
        problem.buses.tasks.resize(5);
        problem.cost_per_metre_walked = trial % 4 == 0 ? 0 : 1;
        problem.students.resize(7);
        for (model::Student& student : problem.students) {
            for (int stop = 0; stop < 5; ++stop) {
                if (random.chance(0.5)) student.walks.push_back({stop, random.uniform(0, 10)});
            }
        }
        const std::vector<int> seats{1, 2, 3};
        const double loss = trial % 2 == 0 ? 100 : 8;
        const school::Catchments catchments(problem);
        Seating seating(catchments, seats, loss);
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
            const double least = cheapest_seating(problem, next, seats, loss);
            const double bound = seating.change(changes, limit);
            REQUIRE(bound <= least + 1e-9);
            REQUIRE((bound <= limit) == (least <= limit));
            REQUIRE(seating.cost() == Approx(least <= limit ? least : before));
            if (least <= limit) bus_of = next;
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
        problem.longest_ride_seconds = 2500;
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
        CHECK(route.calls.back().arrive == Approx(26'999.5).margin(0.5).epsilon(0));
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
        CHECK(evaluate(problem, {{}, plan.stops}).faults == good.riders);
    }
    SECTION("ride") {
        problem.longest_ride_seconds = good.longest_ride_seconds - 1;
        CHECK(evaluate(problem, plan).faults > 0);
    }
}
