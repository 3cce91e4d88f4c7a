// The published methods and the exact one, on the studies' generated cases.
#include "routing/methods/methods.hpp"

#include "routing/base/error.hpp"
#include "routing/base/random.hpp"
#include "routing/instances/instance.hpp"
#include "routing/methods/exact/exact_days.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/bench/studies/families.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using methods::choose_method;
using model::Problem;

namespace {

Problem plain_problem(int customers, int trucks, std::uint64_t seed) {
    Random random(seed);
    std::vector<model::Point> points{{20, 20}};
    Problem problem = instances::single_depot_problem(0, points[0], 30, trucks);
    problem.vehicle_types[0].floor = {20, 40};
    for (int place = 1; place <= customers; ++place) {
        points.push_back({random.uniform(0, 40), random.uniform(0, 40)});
        problem.tasks.push_back({"", points.back(), {{place, place}}, {random.uniform(3, 10)}});
        problem.tasks.back().items = {{random.between(5, 14), random.between(10, 22)}};
    }
    problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
    return problem;
}

Problem small_case(int study, std::uint64_t seed) {
    if (study == 1) return studies::bin_case(9, 500, seed);
    if (study == 2) return studies::street_case(10, 2, seed).at_credibility(0.7);
    if (study == 3) return studies::fuel_case(plain_problem(7, 4, seed), 1.29, seed);
    return studies::loading_case(plain_problem(7, 3, seed), 7, seed);
}

double cost_of(const methods::Method& method, const Problem& problem, int iterations) {
    const model::Plan plan = methods::solve(method, problem, {.iterations = iterations});
    const model::Evaluation result = evaluate(problem, plan);
    REQUIRE(result.feasible());
    REQUIRE(result.unserved.empty());
    return result.objective();
}

std::string refusal(const std::string& method, const Problem& problem) {
    try {
        methods::solve(choose_method(method), problem, {.iterations = 1});
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

bool mentions(const std::string& text, const char* words) {
    return text.find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("Labels give each set of tasks the cost that trying every day gives") {
    const search::Options options;
    const search::Limits limits(options);
    for (int seed = 1; seed <= 6; ++seed) {
        Problem problem = seed % 2 == 0 ? studies::bin_case(6, 300, seed)
                                        : studies::street_case(8, 2, seed).at_credibility(0.9);
        if (seed % 2 == 1) problem.tasks.resize(4);
        if (seed == 4) problem.vehicle_types[0].most_trips = 2;
        if (seed == 3) problem.vehicle_types[0].shift.close = 1200;
        if (seed == 5) problem.vehicle_types[0].cost_per_second = 0.01;
        REQUIRE(methods::suits_labels(problem, 0));
        const std::vector<double> quick = methods::days_by_labels(problem, 0, limits).costs;
        const std::vector<double> slow = methods::days_by_enumeration(problem, 0, limits).costs;
        for (std::size_t set = 0; set < quick.size(); ++set)
            REQUIRE(quick[set] == Approx(slow[set]));
    }
}

TEST_CASE("The default search matches the proved optimum of each family") {
    const int study = GENERATE(1, 2, 3, 4);
    const int seed = GENERATE(1, 2, 3);
    CAPTURE(study, seed);
    const Problem problem = small_case(study, seed);
    CHECK(cost_of({}, problem, 20'000) == Approx(cost_of(choose_method("exact"), problem, 1)));
}

TEST_CASE("Every published method plans every family legally, repeatably and near the optimum") {
    const int study = GENERATE(1, 2, 3, 4);
    const Problem problem = small_case(study, 1);
    const double least = cost_of(choose_method("exact"), problem, 1);
    for (const methods::Method& method :
         {choose_method("annealing"), choose_method("genetic"),
          choose_method("hybrid-genetic", {"population=10"}), choose_method("firefly"),
          choose_method("improved-firefly")}) {
        CAPTURE(study, method.name);
        const double cost = cost_of(method, problem, 25);
        CHECK(cost >= least * (1 - 1e-6));
        CHECK(cost <= least * 1.25);
        CHECK(cost == cost_of(method, problem, 25));
    }
}

TEST_CASE("A least gap between visits holds under annealing") {
    Problem problem = studies::bin_case(9, 500, 1);
    problem.tasks.front().window = problem.tasks.back().window = {};
    problem.tasks.back().least_gap_seconds = 7200;
    CHECK(cost_of(choose_method("annealing"), problem, 10) > 0);
}

TEST_CASE("The exact method leaves out dear optional work and low priorities first") {
    Problem problem = plain_problem(4, 1, 1);
    problem.vehicle_types[0].floor.reset();
    for (model::Task& task : problem.tasks) task.demand = {15};
    problem.tasks[0].skip_cost = 1e6;
    problem.tasks[1].priority = problem.tasks[3].priority = 1;
    const model::Plan plan = methods::solve(choose_method("exact"), problem, {});
    CHECK(evaluate(problem, plan).unserved == std::vector{0, 2});
}

TEST_CASE("A method that cannot handle a problem says why") {
    Problem problem = small_case(1, 1);
    CHECK(mentions(refusal("tabu", problem), "only school buses"));
    CHECK(mentions(refusal("exact", studies::bin_case(40, 500, 1)), "too large"));
    problem.vehicle_types[0].cost_per_second = 1;
    CHECK(mentions(refusal("exact", problem), "flexible_start"));
    problem.tasks[0].skip_cost = 1;
    CHECK(mentions(refusal("firefly", problem), "optional"));
    CHECK_THROWS_AS(methods::solve(choose_method("genetic"), studies::school_case(1, 1), {}),
                    InputError);
}

TEST_CASE("Parameters default to the published ones, and bad settings are refused") {
    CHECK(choose_method("firefly").parameters.at("alpha") == 0.09);
    CHECK(choose_method("annealing", {"cooling=0.5"}).parameters.at("cooling") == 0.5);
    for (const char* setting :
         {"cooling", "cooling=1", "cooling=nan", "cooling=0.5x", "population=2.5", "heat=3"}) {
        CHECK_THROWS_AS(choose_method("annealing", {setting}), InputError);
    }
    CHECK_THROWS_AS(choose_method("ants"), InputError);
}
