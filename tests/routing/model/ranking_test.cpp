// Which of two plans is better.
#include "routing/model/ranking.hpp"

#include "tests/support/catch.hpp"

using namespace rahyab::model;

namespace {

Rank rank_without(const Problem& problem, std::vector<int> unserved, double cost, int routes = 1) {
    Evaluation evaluation;
    evaluation.unserved = std::move(unserved);
    evaluation.totals.cost = cost;
    evaluation.routes.resize(routes);
    return rank_of(problem, evaluation);
}

}  // namespace

TEST_CASE("one task of a higher priority outweighs any number of lower ones, and any cost") {
    Problem problem;
    problem.tasks = {{.priority = 9}, {}, {}, {}, {.skip_cost = 5, .priority = 20}};
    CHECK(rank_without(problem, {1, 2, 3}, 1e6).beats(rank_without(problem, {0}, 1)));
    CHECK(rank_without(problem, {1}, 1e6).beats(rank_without(problem, {2, 3}, 1)));
    CHECK(rank_without(problem, {1}, 1).beats(rank_without(problem, {2}, 2)));
    CHECK_FALSE(rank_without(problem, {1}, 1).beats(rank_without(problem, {2}, 1)));
    // An optional task counts only by its cost.
    CHECK(rank_without(problem, {4}, 1).beats(rank_without(problem, {}, 2)));
}

TEST_CASE("idle vehicles count only where every vehicle is to work") {
    Problem problem;
    problem.vehicle_types = {{.count = 2}};
    CHECK(rank_without(problem, {}, 1, 1).beats(rank_without(problem, {}, 2, 2)));
    problem.preferences.use_every_vehicle = true;
    CHECK(rank_without(problem, {}, 2, 2).beats(rank_without(problem, {}, 1, 1)));
}
