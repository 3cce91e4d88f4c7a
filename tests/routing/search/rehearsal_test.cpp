// Rehearsed steps against the evaluator, and their arithmetic against plain loops.
#include "routing/search/rehearsal/rehearsal.hpp"

#include <numeric>

#include "routing/base/floats.hpp"
#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/timetable.hpp"
#include "routing/kernel/gate/conversion.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/search/drivers/team.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

using namespace rahyab;
using namespace rahyab::kernel;
using namespace rahyab::search;
using namespace rahyab::testing;
using Outcome = Rehearsal::Outcome;

namespace {

/// A first plan, and all that is needed to rehearse steps on it.
struct Bench {
    Bench(const model::Problem& problem, int seed, bool has_idle_vehicles = true)
        : work(problem, 1),
          neighbours(work, 1),
          step(work, neighbours, seed),
          ruin(step),
          vehicles(step, ruin),
          recreate(step),
          rehearsal(Rehearsal::make(step, recreate, vehicles)) {
        Draft first = Team(work, seed, 1).build(Draft(work));
        for (int type = 0; type < std::ssize(first.vehicles) && !has_idle_vehicles; ++type)
            first.vehicles[type] = std::ranges::count(first.days, type, &DayDraft::type);
        load(solution, first);
        solution.prices = {.overload = 2000, .lateness = 5};
        ruin.measure_trips();
    }

    int any_served_task() {
        for (;;) {
            const int task = step.random.below(work.task_count);
            if (solution.is_served(task)) return task;
        }
    }

    Outcome run(std::span<const TaskString> strings, double room) {
        step.loose.clear();
        return rehearsal->run(strings, room, 0);
    }

    Workspace work;
    Neighbours neighbours;
    StepContext step;
    Solution& solution = step.solution;
    Ruin ruin;
    VehicleChoice vehicles;
    Recreate recreate;
    std::unique_ptr<Rehearsal> rehearsal;
};

Rules rehearsed_rules(Random& random) {
    Rules rules = Rules::drawn(random);
    rules.optional_tasks = rules.preferences = false;
    rules.affinities = random.chance(0.3);
    rules.setups = random.chance(0.3);
    return rules;
}

/// Trips of up to a hundred tasks, so that only parts of them are copied.
void lengthen_trips(model::Problem& problem) {
    for (model::VehicleType& type : problem.vehicle_types) {
        type.capacity = {350, 350};
        type.shift.close = 1e5;
        type.longest_day_seconds = model::never;
    }
    for (model::Task& task : problem.tasks) task.window.close *= 30;
}

}  // namespace

TEST_CASE("rehearsed steps lose no task and keep the score true, and undoing leaves no trace") {
    const int seed = GENERATE(range(0, 40));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = rehearsed_rules(random);
    rules.load_cost = seed % 3 == 0;
    const bool is_long = seed % 4 == 0;
    model::Problem problem = RandomProblem(is_long ? 130 : 40, rules, random).problem;
    if (is_long) lengthen_trips(problem);
    // A step that empties a trip with a transfer is not rehearsed.
    for (model::VehicleType& type : problem.vehicle_types) {
        for (double& capacity : type.capacity) capacity += 12;
    }
    Bench bench(problem, seed);
    Solution& solution = bench.solution;
    const std::size_t unserved = evaluate(problem, plan_of(solution)).unserved.size();
    int made = 0;
    for (int round = 0; round < 150; ++round) {
        const model::Evaluation before = evaluate(problem, plan_of(solution));
        const Outcome outcome =
            bench.run(bench.ruin.choose_strings(bench.any_served_task()), random.uniform(0, 300));
        REQUIRE(solution.edited_trips().empty() == (outcome != Outcome::made));
        if (outcome != Outcome::made) continue;
        ++made;
        settle_edits(solution);
        const model::Evaluation truth = evaluate(problem, plan_of(solution));
        REQUIRE(truth.unserved.size() == unserved);
        if (solution.score().is_feasible() && random.chance(0.7)) {
            REQUIRE(truth.feasible());
            if (!rules.gaps)
                REQUIRE(solution.score().rank.objective == Approx(truth.objective()).margin(1e-4));
            solution.keep();
        } else {
            solution.undo();
            REQUIRE(evaluate(problem, plan_of(solution)).objective() == before.objective());
        }
    }
    CHECK(made > 0);
}

TEST_CASE("in days of one trip, a rehearsal foresees just what the kernel finds") {
    const int seed = GENERATE(range(0, 60));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = rehearsed_rules(random);
    rules.transfers = rules.driver_break = false;
    const model::Problem problem = RandomProblem(40, rules, random).problem;
    // The kernel chooses the modes of a new day, and drops the drive of an empty one.
    Bench bench(problem, seed, false);
    int compared = 0;
    for (int round = 0; round < 300; ++round) {
        const double before = bench.solution.value();
        const int vehicles = bench.solution.score().vehicles;
        if (bench.run(bench.ruin.choose_strings(bench.any_served_task()), 200) != Outcome::made)
            continue;
        if (bench.solution.score().vehicles != vehicles) {
            bench.solution.undo();
            continue;
        }
        REQUIRE(bench.rehearsal->estimate() == Approx(bench.solution.value() - before).margin(0.1));
        bench.solution.keep();
        ++compared;
    }
    CHECK(compared > 0);
}

TEST_CASE("a rehearsal gives a task the best of all places in its trip") {
    const int seed = GENERATE(range(0, 60));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = rehearsed_rules(random);
    rules.transfers = rules.driver_break = rules.mixed_fleet = rules.gaps = false;
    model::Problem problem = RandomProblem(35, rules, random).problem;
    problem.vehicle_types[0].count = 1;
    problem.vehicle_types[0].capacity = {1000, 1000};
    problem.vehicle_types[0].shift.close *= 3;
    Bench bench(problem, seed);
    Solution& solution = bench.solution;
    solution.prices.lateness = 200;
    for (int round = 0; round < 20; ++round) {
        const int task = bench.any_served_task();
        const auto [trip, position] = solution.where(task);
        double least = model::never;
        for (const int node : bench.work.nodes_of(task)) {
            for (int at = 1; at < solution.trip(trip).last(); ++at) {
                solution.remove(trip, position, position + 1, bench.step.loose);
                solution.insert(trip, at, node);
                least = std::min(least, solution.value());
                solution.undo();
            }
        }
        const TaskString only{trip, position, position + 1};
        bench.run({&only, 1}, 1e6);
        REQUIRE(solution.value() == Approx(least).margin(0.1));
        solution.keep();
    }
}

TEST_CASE("a full trip takes a task for one that no string has touched") {
    const int seed = GENERATE(range(0, 10));
    Random random(seed);
    constexpr int each = 18;
    model::Problem problem{.dimensions = {"kg"}};
    std::vector<model::Point> points(1);
    for (int place = 1; place <= 2 * each; ++place) {
        points.push_back({place <= each ? -200.0 : 200.0, 3 * place + random.uniform()});
        problem.tasks.push_back({"", points.back(), {{place, place}}, {1}});
    }
    problem.sites = {{.places = {0}}};
    problem.vehicle_types = {{.count = 2, .capacity = {each}}};
    problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
    Bench bench(problem, seed);

    // The western and the eastern trip each have one task of the other.
    std::vector<int> nodes(problem.tasks.size());
    for (int task = 0; task < 2 * each; ++task) nodes[task] = bench.work.first_node(task);
    std::swap(nodes[4], nodes[each + 12]);
    std::rotate(nodes.begin() + each + 12, nodes.begin() + each + 13, nodes.end());
    Draft draft(bench.work);
    draft.days.resize(2);
    draft.days[0].nodes = as_day(bench.work, 0, std::span(nodes).first(each));
    draft.days[1].nodes = as_day(bench.work, 0, std::span(nodes).last(each));
    load(bench.solution, draft);
    bench.solution.prices = {.overload = 1e6};

    const auto only = [&](int task) {
        const auto [trip, position] = bench.solution.where(task);
        return TaskString{trip, position, position + 1};
    };
    REQUIRE(bench.run(std::array{only(each + 12), only(each + 2)}, 0) == Outcome::made);
    for (int task = 0; task < 2 * each; ++task)
        CHECK((bench.solution.where(task).trip == bench.solution.where(0).trip) == (task < each));
}

TEST_CASE("ranks and the least of many are those that sorting finds") {
    Random random(GENERATE(range(0, 100)));
    std::vector<float> values(lanes * random.between(1, 32 / lanes));
    for (float& value : values)
        value = random.chance(0.1) ? -3e38F : 0.25F * static_cast<float>(random.between(-40, 40));
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int at) { return values[at]; });

    Ranking<32> ranking;
    for (const float value : values) ranking.add(value);
    for (int rank = 0; rank < std::ssize(order); ++rank)
        CHECK(ranking.rank_of(order[rank]) == rank);

    LeastOf<32> least(0);
    for (std::size_t at = 0; at < values.size(); at += lanes) least.add(load_floats(&values[at]));
    CHECK(least.value() == Approx(values[order.front()]).margin(1e-6));
    CHECK(values[least.index_of(least.value())] == values[order.front()]);
}
